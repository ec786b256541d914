#!/usr/bin/env bash
# Usage: release.sh VERSION DIR [OS/ARCH...]
# Builds static binaries into DIR, under the names that find.sh downloads, and their checksums.
set -euo pipefail

version=$1 dir=$2
shift 2
[[ $# -gt 0 ]] || set -- {linux,darwin,windows}/{amd64,arm64}

mkdir -p "$dir"
for platform; do
  os=${platform%/*} arch=${platform#*/}
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -ldflags "-s -w -X main.release=$version" \
    -o "$dir/modellint-$os-$arch$(GOOS=$os go env GOEXE)" ./cmd/modellint
done
cd "$dir"
sha256sum modellint-* >checksums.txt
