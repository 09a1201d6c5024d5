name: Verify
on: [push, pull_request]
jobs:
  verify:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with: {submodules: true}
      - name: Install sigchain
        run: |
          sigchain/scripts/package
          apt-get install -y ./sigchain/build/sigchain_*.deb ./sigchain/build/sigchain-reader_*.deb gcc-arm-none-eabi qemu-system-arm
      - name: Build and test
        run: |
          cmake -B build -G Ninja --toolchain cortex-m3.cmake
          cmake --build build
          ctest --test-dir build --output-on-failure --no-tests=error --output-junit junit.xml
      - name: Report
        if: ${{ !cancelled() }}
        run: sigchain report tests/*.vec tests/*.ini -o report.html
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: sigchain
          path: |
            build/junit.xml
            report.html
