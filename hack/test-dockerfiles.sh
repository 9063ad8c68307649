#!/usr/bin/env bash
# Builds the Dockerfiles with Buildah and starts each image. No image is pulled: the build stage
# starts from an empty one, with this machine's shell, Go and caches mounted into it.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export BUILDAH_ISOLATION=chroot
buildah() { command buildah --root "$scratch/root" --runroot "$scratch/run" --storage-driver vfs "$@"; }

goroot=$(go env GOROOT) modules=$(go env GOMODCACHE) cache=$(go env GOCACHE)
go mod download

base=$(buildah from scratch)
buildah config --env "PATH=$goroot/bin:/bin" --env "GOMODCACHE=$modules" --env "GOCACHE=$cache" \
  --env GOPROXY=off --env GOTMPDIR=/src "$base"
buildah commit --quiet "$base" localhost/host-go >/dev/null

mounts=(--volume "$modules:$modules" --volume "$cache:$cache")
for directory in /bin /lib /lib64 "$goroot"; do
  [[ ! -d $directory ]] || mounts+=(--volume "$directory:$directory:ro")
done

for dockerfile in Dockerfile solverimage/Dockerfile cmd/jobshop/Dockerfile; do
  # Without -trimpath the build finds its dependencies already compiled.
  image=$(buildah build --quiet --pull-never --file "$dockerfile" "${mounts[@]}" \
    --build-arg GO_IMAGE=localhost/host-go --build-arg GOFLAGS= .)
  container=$(buildah from --pull-never "$image")
  read -r user entrypoint <<<"$(buildah inspect --format '{{.OCIv1.Config.User}} {{index .OCIv1.Config.Entrypoint 0}}' "$container")"
  [[ $user == 65532:65532 ]] || { echo "$dockerfile runs as '$user'" >&2 && exit 1; }
  buildah run "$container" "$entrypoint" --help &>"$scratch/usage" || { cat "$scratch/usage" >&2 && exit 1; }
  echo "ok  $dockerfile"
done
