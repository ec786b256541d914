#!/usr/bin/env bash
# The Action's first step. Downloads and unpacks the release REF of REPOSITORY, if there is one. Its outputs:
#   program  where the program is, or is to be put
#   ready    whether it is there
#   version  REF, if that is the tag of a version
#   key      for the cache: the version, and a hash of the files in SOURCE that the program is built from
#   go       the Go to install for the build, or nothing if the runner's will do
set -euo pipefail

sha256=(sha256sum)
command -v sha256sum >/dev/null || sha256=(shasum -a 256)
download() { curl --fail --silent --location --retry 2 --connect-timeout 10 --max-time 120 --output "$2" "$1"; }
unpack() { if [[ $2 == *.zip ]]; then unzip -p "$2" "$1"; else tar -xzOf "$2" "$1"; fi; }

case "${RUNNER_OS:-$(uname -s)}" in
  Windows) os=windows suffix=.exe packing=zip ;;
  macOS | Darwin) os=darwin suffix='' packing=tar.gz ;;
  *) os=linux suffix='' packing=tar.gz ;;
esac
case "${RUNNER_ARCH:-$(uname -m)}" in
  X64 | x86_64) arch=amd64 ;;
  ARM64 | arm64 | aarch64) arch=arm64 ;;
  *) arch=${RUNNER_ARCH:-other} ;;
esac

# A branch or a commit has no release, and whoever pins a commit asks for its source.
version=
if [[ ${REF:-} =~ ^v[0-9]+\.[0-9]+\.[0-9]+[0-9A-Za-z.-]*$ ]]; then version=$REF; fi

cd "$SOURCE"
hash=$(find go.mod go.sum cmd internal lint report schemas transform -type f -exec "${sha256[@]}" {} + | LC_ALL=C sort | "${sha256[@]}")
key=modellint-${version:-devel}-$os-$arch-${hash:0:32}
dir=${RUNNER_TEMP:-$(mktemp -d)}/$key
program=$dir/modellint$suffix
asset=modellint-$version-$os-$arch.$packing
release=${GITHUB_SERVER_URL:-}/${REPOSITORY:-}/releases/download/$version
mkdir -p "$dir"

# A server in private mode answers with its login page, which lists no asset. The program is then built.
if [[ ! -x $program && -n $version ]] && download "$release/checksums.txt" "$dir/checksums.txt" &&
  grep -qE "^[0-9a-f]{64}  ${asset//./\\.}$" "$dir/checksums.txt" && download "$release/$asset" "$dir/$asset"; then
  actual=$("${sha256[@]}" <"$dir/$asset")
  if ! grep -qxF "${actual:0:64}  $asset" "$dir/checksums.txt"; then
    echo "::error title=modellint::$asset does not match the checksum of release $REF, so it is not run."
    exit 2
  fi
  # Under another name first, so that half a program is never taken for a whole one.
  if unpack "modellint$suffix" "$dir/$asset" >"$program.part"; then
    chmod +x "$program.part"
    mv "$program.part" "$program"
  fi
fi

ready=false install=
if [[ -x $program ]]; then
  ready=true
# From 1.21 on, Go fetches the toolchain that go.mod asks for.
elif ! [[ $(GOTOOLCHAIN=local go version 2>/dev/null) =~ go1\.([0-9]+) && ${BASH_REMATCH[1]} -ge 21 ]]; then
  install=$(sed -n 's/^toolchain go\([0-9.]*\).*/\1/p' go.mod)
fi
printf '%s\n' "program=$program" "ready=$ready" "version=$version" "key=$key" "go=$install" >>"$GITHUB_OUTPUT"
