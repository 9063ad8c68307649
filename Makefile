SHELL := bash
.SHELLFLAGS := -euo pipefail -c
.DEFAULT_GOAL := help

# Everything is static, and one setting lets tools, tests and images share compiled packages.
export CGO_ENABLED := 0

include hack/tools.mk

# docs/development.md describes these.
PKGS ?= ./...
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
REGISTRY ?= localhost/jobshop
ARCHS ?= amd64 arm64
CLUSTER ?= local
KIND_CLUSTER ?= kind
SAMPLE ?= config/samples/workshop.yaml

export VERSION := $(VERSION)
export REGISTRY CLUSTER KIND_CLUSTER
export GO_LDFLAGS := -s -w -X github.com/jobshop-operator/jobshop/internal/sweep.version=$(VERSION)

HOST_ARCH := $(shell go env GOHOSTARCH)
TOOL_PATH := PATH="$(CURDIR)/bin:$(KUBE_BIN):$(dir $(HELM)):$$PATH"

# hack/image is a module of its own, which ./... does not reach. $(call also-in-image-module,COMMAND) covers it.
also-in-image-module = $(if $(filter ./...,$(PKGS)),cd hack/image && $(1) ./...)

.PHONY: help
help: ## List the targets.
	@awk -F ':.*## ' '/^##@/ { printf "\n%s\n", substr($$0, 5) } /^[a-z0-9-]+:.*## / { printf "  %-19s %s\n", $$1, $$2 }' Makefile

##@ Build

.PHONY: build
build: ## Build the command into bin/jobshop.
	go build -ldflags "$(GO_LDFLAGS)" -o bin/jobshop ./cmd/jobshop

.PHONY: generate
generate: $(CONTROLLER_GEN) ## Regenerate deep copies, CRDs, RBAC, the chart's copies of them and docs/api.md.
	$(CONTROLLER_GEN) object crd:allowDangerousTypes=true paths=./api/... output:crd:dir=config/crd/bases
	$(if $(wildcard controllers/*.go),$(CONTROLLER_GEN) rbac:roleName=manager paths=./controllers/... output:rbac:dir=config/rbac)
	rm -rf charts/jobshop/generated
	mkdir -p charts/jobshop/generated/{admission,crds,rbac}
	cp config/crd/bases/*.yaml charts/jobshop/generated/crds
	cp config/rbac/*role.yaml charts/jobshop/generated/rbac
	cp config/admission/policy.yaml charts/jobshop/generated/admission
	go run ./hack/apidoc -o docs/api.md config/crd/bases/*.yaml

##@ Check

# The API server and etcd are installed only when KUBEBUILDER_ASSETS names no others. The controller's tests mostly wait,
# so more of them run at once than there may be cores.
.PHONY: test
test: $(if $(KUBEBUILDER_ASSETS),,$(ENVTEST_BINARIES)) ## Run the tests of PKGS, the controller's on a real API server.
	KUBEBUILDER_ASSETS="$(or $(KUBEBUILDER_ASSETS),$(KUBE_BIN))" go test -timeout 20m -parallel 6 $(PKGS)
	$(call also-in-image-module,go test)

.PHONY: test-oldest
ifneq ($(PREBUILT),)
test-oldest: $(addprefix $(OLDEST_KUBE_BIN)/,$(ENVTEST_PROGRAMS)) ## Run the controller's tests on the oldest supported Kubernetes. Needs micromamba.
	KUBEBUILDER_ASSETS="$(OLDEST_KUBE_BIN)" go test -timeout 20m -parallel 6 ./controllers
else
test-oldest:
	@echo "Skipped: Kubernetes $(OLDEST_KUBE_VERSION) comes only prebuilt, which needs micromamba on Linux for amd64."
endif

.PHONY: test-integrations
test-integrations: $(ENVTEST_BINARIES) $(KUEUE) $(FLUX) ## Run the controller beside real Kueue and Flux, which take minutes to build once.
	KUBEBUILDER_ASSETS="$(KUBE_BIN)" KUEUE="$(KUEUE)" FLUX="$(FLUX)" go test -count 1 -timeout 20m -run '^TestIntegration' ./controllers

.PHONY: bench-scale
bench-scale: $(ENVTEST_BINARIES) ## Measure the manager under 1,000 seeds and 500 problems, with simulated pods.
	KUBEBUILDER_ASSETS="$(KUBE_BIN)" go test -timeout 30m -run '^$$' -bench Scale -benchtime 1x ./controllers

.PHONY: test-chart
test-chart: $(HELM) $(KUBECTL) ## Check what the chart and config/ render.
	$(HELM) lint --strict --quiet charts/jobshop
	$(TOOL_PATH) go test -tags e2e -count 1 ./test/chart

.PHONY: test-dockerfiles
test-dockerfiles: ## Build the Dockerfiles with Buildah and start the images. Needs root.
	hack/test-dockerfiles.sh

.PHONY: lint
lint: $(GOLANGCI_LINT) ## Lint PKGS, with their tests, and check their formatting.
	$(GOLANGCI_LINT) run $(PKGS)
	$(call also-in-image-module,$(GOLANGCI_LINT) run)

# The checks of scripts are off, since they would depend on what else is installed.
.PHONY: lint-workflows
lint-workflows: $(ACTIONLINT) ## Check the GitHub workflows.
	$(ACTIONLINT) -shellcheck= -pyflakes= .github/workflows/*.yml

.PHONY: fmt
fmt: $(GOLANGCI_LINT) ## Format PKGS.
	$(GOLANGCI_LINT) fmt $(PKGS)

.PHONY: vet
vet: ## Compile PKGS and run go vet.
	go build -tags e2e -o /dev/null $(PKGS)
	go vet -tags e2e $(PKGS)
	$(call also-in-image-module,go vet)

.PHONY: verify-generated
verify-generated: ## Fail if `make generate` or `go mod tidy` would change a file.
	hack/verify-unchanged.sh $(MAKE) generate
	go mod tidy -diff
	go -C hack/image mod tidy -diff

##@ Images and releases

export IMAGES := manager solver jobshop
package-jobshop := ./cmd/jobshop
package-manager := ./cmd/manager
package-solver := ./solverimage
package-pause := ./hack/cluster/pause

# Go knows what is out of date, so these always ask it.
.PHONY: FORCE
.PRECIOUS: bin/linux/%
bin/linux/%: FORCE
	GOOS=linux GOARCH=$(*D) go build -ldflags "$(GO_LDFLAGS)" -o $@ $(package-$(*F))

bin/image: FORCE
	go -C hack/image build -o $(CURDIR)/$@ .

bin/cluster: FORCE
	go build -o $@ ./hack/cluster

bin/images/%.tar: bin/linux/$(HOST_ARCH)/% bin/image
	@mkdir -p $(@D)
	bin/image -name $(if $(filter pause,$*),localhost/pause:local,$(REGISTRY)/$*:$(VERSION)) -archive $@ $(HOST_ARCH)=$<

.PHONY: images
images: $(IMAGES:%=bin/images/%.tar) ## Write the images for this architecture to bin/images, without Docker.

.PHONY: push require-registry
push: require-registry bin/image $(foreach arch,$(ARCHS),$(IMAGES:%=bin/linux/$(arch)/%)) ## Push the images for ARCHS to REGISTRY, tagged VERSION.
	for image in $(IMAGES); do \
	  bin/image -name $(REGISTRY)/$$image:$(VERSION) $(foreach arch,$(ARCHS),$(arch)=bin/linux/$(arch)/$$image); \
	done
	@echo "Install with: helm upgrade --install jobshop charts/jobshop --namespace jobshop-system --create-namespace --set-string image.registry=$(REGISTRY),image.tag=$(VERSION)"

require-registry:
	$(if $(filter file,$(origin REGISTRY)),$(error Say where the images go, as in REGISTRY=registry.example.com/jobshop))

.PHONY: dist
dist: require-registry $(HELM) $(KUBECTL) ## Write a release's chart, install.yaml and binaries to dist/.
	$(TOOL_PATH) hack/dist.sh

.PHONY: push-chart
push-chart: require-registry $(HELM) ## Push the chart that `make dist` wrote to REGISTRY/charts.
	$(HELM) push dist/jobshop-$(VERSION:v%=%).tgz oci://$(REGISTRY)/charts

##@ On a cluster (CLUSTER=local needs root on Linux; CLUSTER=kind; CLUSTER=existing REGISTRY=...)

needs-local := require-local-node $(CLUSTER_BINARIES) images bin/images/pause.tar bin/cluster
needs-kind := images
needs-existing := push
CLUSTER_NEEDS = $(or $(needs-$(CLUSTER)),$(error CLUSTER is local, kind or existing, not "$(CLUSTER)")) $(KUBECTL) $(HELM) build
WITH_CLUSTER := $(TOOL_PATH) hack/with-cluster.sh

.PHONY: require-local-node
require-local-node:
	@hack/check-local-node.sh

.PHONY: demo
demo: $(CLUSTER_NEEDS) ## Install the chart, solve SAMPLE and show the result.
	$(WITH_CLUSTER) hack/demo.sh $(SAMPLE)

.PHONY: shell
shell: $(CLUSTER_NEEDS) ## Run the demo, then stay in a shell with kubectl, helm and jobshop.
	$(WITH_CLUSTER) bash -c 'hack/demo.sh $(SAMPLE) && exec bash'

# The local cluster has no network, so the tests are compiled before it starts.
.PHONY: test-e2e
test-e2e: $(CLUSTER_NEEDS) ## Run the end-to-end tests, or those that match RUN.
	go test -tags e2e -c -o bin/e2e.test ./test/e2e
	$(WITH_CLUSTER) bin/e2e.test -test.v -test.timeout 45m -test.parallel 4 -test.run '$(RUN)'
