# shellcheck shell=bash disable=SC2034
# The Debian packages that the scripts need, and the means to get them. Sourced, from the project's root.

build_packages=(gcc libc6-dev cmake ninja-build pkgconf libgsl-dev libsndfile1-dev libjansson-dev libsuitesparse-dev
    libmatio-dev zlib1g-dev)
reader_packages=(clang llvm-dev libgmp-dev)
plot_packages=(gnuplot-nox fonts-dejavu-core)
deb_packages=(dpkg-dev file)
test_packages=(bash-completion can-utils groff-base check locales ngspice python3 python3-can python3-pytest
    python3-scipy g++)
target_packages=(gcc-arm-none-eabi qemu-system-arm gcc-riscv64-unknown-elf qemu-system-misc gcc-avr avr-libc simavr
    libnewlib-arm-none-eabi libstdc++-arm-none-eabi-dev picolibc-riscv64-unknown-elf)
recipe_packages=(ca-certificates git python3-yaml)
bench_packages=(libliquid-dev ngspice python3-numpy python3-scipy)
coverage_packages=(gcovr python3)
fuzz_packages=(clang libclang-rt-14-dev libomp-dev llvm)
lint_packages=(clang-format clang-tidy libomp-dev cppcheck flake8 mypy shellcheck avr-libc)

is_installed() {
    # Every flavour of gnuplot serves, and they exclude each other.
    if [[ $1 == gnuplot-nox ]] && command -v gnuplot >/dev/null; then
        return 0
    fi
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

# Installs those of the named packages that are missing.
need() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This system has no apt, so nothing is installed. Needed, by their Debian names: $*" >&2
        return 0
    fi
    local missing=() package
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    echo "Installing missing packages: ${missing[*]}" >&2
    local as_root=()
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    # Stages of CI run side by side, and apt fails where it could wait.
    flock /etc/apt "${as_root[@]}" apt-get update -qq >&2
    flock /etc/apt "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
