SHELL := bash
.SHELLFLAGS := -euo pipefail -c
.DEFAULT_GOAL := help

# Everything is static, and one setting lets tools, tests and images share compiled packages.
export CGO_ENABLED := 0

include hack/tools.mk

PKGS ?= ./...
BUILD_TAGS := e2e

.PHONY: help
help: ## List the targets.
	@awk -F ':.*## ' '/^##@/ { printf "\n%s\n", substr($$0, 5) } /^[a-z0-9-]+:.*## / { printf "  %-18s %s\n", $$1, $$2 }' Makefile

##@ Build

.PHONY: build
build: ## Build the command into bin/jobshop.
	go build -o bin/jobshop ./cmd/jobshop

.PHONY: generate
generate: $(CONTROLLER_GEN) ## Regenerate deep copies, CRDs and RBAC.
	$(CONTROLLER_GEN) object crd:allowDangerousTypes=true paths=./api/... output:crd:dir=config/crd/bases
	$(if $(wildcard controllers/*.go),$(CONTROLLER_GEN) rbac:roleName=manager paths=./controllers/... output:rbac:dir=config/rbac)

##@ Check

# The API server and etcd are built only when KUBEBUILDER_ASSETS names no others.
.PHONY: test
test: $(if $(KUBEBUILDER_ASSETS),,$(ENVTEST_BINARIES)) ## Run the tests of PKGS, the controller's on a real API server.
	KUBEBUILDER_ASSETS="$(or $(KUBEBUILDER_ASSETS),$(KUBE_BIN))" go test -timeout 20m $(PKGS)

.PHONY: lint
lint: $(GOLANGCI_LINT) ## Lint PKGS, with their tests, and check their formatting.
	$(GOLANGCI_LINT) run $(PKGS)

.PHONY: fmt
fmt: $(GOLANGCI_LINT) ## Format PKGS.
	$(GOLANGCI_LINT) fmt $(PKGS)

.PHONY: vet
vet: ## Compile PKGS and run go vet.
	go build -tags $(BUILD_TAGS) -o /dev/null $(PKGS)
	go vet -tags $(BUILD_TAGS) $(PKGS)

.PHONY: verify-generated
verify-generated: ## Fail if `make generate` or `go mod tidy` would change a file.
	hack/verify-unchanged.sh $(MAKE) generate
	go mod tidy -diff
