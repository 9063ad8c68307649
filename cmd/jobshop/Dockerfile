# The command's image, for those who build with Docker, Podman or Buildah. `make images` needs none of them.
# From the repository's root: docker build --file cmd/jobshop/Dockerfile --tag jobshop .
ARG GO_IMAGE=docker.io/library/golang:1.26

FROM --platform=$BUILDPLATFORM $GO_IMAGE AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETARCH VERSION
ARG GOFLAGS=-trimpath
RUN CGO_ENABLED=0 GOARCH=$TARGETARCH go build \
    -ldflags "-s -w -X github.com/jobshop-operator/jobshop/internal/sweep.version=$VERSION" -o /jobshop ./cmd/jobshop

FROM scratch
LABEL org.opencontainers.image.source=https://github.com/jobshop-operator/jobshop \
      org.opencontainers.image.licenses=Apache-2.0
COPY --from=build /jobshop /jobshop
USER 65532:65532
ENTRYPOINT ["/jobshop"]
