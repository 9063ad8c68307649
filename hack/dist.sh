#!/usr/bin/env bash
# Writes the files of release $VERSION, whose images are in $REGISTRY, to dist/. `make dist` runs it.
set -euo pipefail
cd "$(dirname "$0")/.."
read -ra platforms <<<"${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}"

if [[ ! $VERSION =~ ^v[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.-]+)?$ ]]; then
  echo "A release needs a version such as VERSION=v1.2.3, not $VERSION." >&2
  exit 1
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
rm -rf dist
mkdir dist

hack/install-yaml.sh "$REGISTRY" "$VERSION" "$scratch/overlay" >dist/install.yaml
kubectl kustomize config/admission >dist/admission.yaml

cp -R charts/jobshop "$scratch/chart"
sed "s|^  registry: .*|  registry: $REGISTRY|" charts/jobshop/values.yaml >"$scratch/chart/values.yaml"
helm package "$scratch/chart" --version "${VERSION#v}" --app-version "$VERSION" --destination dist

for platform in "${platforms[@]}"; do
  name=jobshop_${VERSION}_${platform/\//_}
  GOOS=${platform%/*} GOARCH=${platform#*/} go build -ldflags "$GO_LDFLAGS" -o "$scratch/$name/" ./cmd/jobshop
  cp LICENSE "$scratch/$name"
  tar -C "$scratch" -czf "dist/$name.tar.gz" "$name"
done

(cd dist && shasum -a 256 -- * >"$scratch/checksums.txt")
mv "$scratch/checksums.txt" dist
