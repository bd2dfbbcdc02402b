# The Debian 12 packages that each job needs, and `need`, which installs the missing ones.
BUILD_PACKAGES=(
  g++ cmake ninja-build ccache pkgconf
  libgrpc++-dev libprotobuf-dev protobuf-compiler protobuf-compiler-grpc grpc-proto libabsl-dev
  prometheus-cpp-dev libcivetweb-dev libcurl4-openssl-dev libssl-dev zlib1g-dev
  libcli11-dev nlohmann-json3-dev libpugixml-dev libre2-dev
)
DEB_PACKAGES=(dpkg-dev file)
TEST_PACKAGES=(
  libgtest-dev libgmock-dev python3-pytest python3-grpcio python3-protobuf python3-yaml
  chromium tshark openssl haproxy prometheus "${DEB_PACKAGES[@]}"
)
CONTAINER_PACKAGES=(buildah mmdebstrap)
FUZZ_PACKAGES=(clang-19 libclang-rt-19-dev)
LINT_PACKAGES=(clang-format-19 clang-tidy-19)

# usage: need PACKAGE...
need() {
  if [[ $(source /etc/os-release 2>/dev/null && echo "${ID:-} ${VERSION_ID:-}") != "debian 12" ]]; then
    echo "This is not Debian 12, so nothing is installed for you. You need the likes of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing with apt-get: ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { echo "There is no sudo: install them as root." >&2 && exit 2; }
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}
