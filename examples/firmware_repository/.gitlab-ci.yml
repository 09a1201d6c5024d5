verify:
  image: debian:12
  variables: {GIT_SUBMODULE_STRATEGY: normal}
  before_script:
    - sigchain/scripts/package
    - apt-get install -y ./sigchain/build/sigchain_*.deb ./sigchain/build/sigchain-reader_*.deb gcc-arm-none-eabi qemu-system-arm
  script:
    - cmake -B build -G Ninja --toolchain cortex-m3.cmake
    - cmake --build build
    - ctest --test-dir build --output-on-failure --no-tests=error --output-junit junit.xml
  after_script:
    - sigchain report tests/*.vec tests/*.ini -o report.html
  artifacts:
    when: always
    paths: [build/junit.xml, report.html]
    reports: {junit: build/junit.xml}
