# Pinned tools, built from source on first use. Each go.mod under hack/tools and hack/kube is
# the only place that states a version. The cache is keyed by it, so all clones share one build.

CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/jobshop

# $(call pinned,DIRECTORY,MODULE) is the version of MODULE that DIRECTORY/go.mod requires.
pinned = $(shell awk '$$1 == "$(2)" && $$2 ~ /^v/ { print $$2 }' $(1)/go.mod)

# $(call build-tool,DIRECTORY,PACKAGE,LDFLAGS) builds $@. An interrupted build leaves no $@ behind.
define build-tool
@echo "Building $(@F) into $(@D) (once)"
@mkdir -p $(@D)
@go -C $(1) build -ldflags "$(strip -s -w $(3))" -o $@.$$$$ $(2) && mv $@.$$$$ $@
endef

CONTROLLER_GEN := $(CACHE)/controller-gen-$(call pinned,hack/tools/controller-gen,sigs.k8s.io/controller-tools)/controller-gen
$(CONTROLLER_GEN):
	$(call build-tool,hack/tools/controller-gen,sigs.k8s.io/controller-tools/cmd/controller-gen)

GOLANGCI_LINT := $(CACHE)/golangci-lint-$(call pinned,hack/tools/golangci-lint,github.com/golangci/golangci-lint/v2)/golangci-lint
$(GOLANGCI_LINT):
	$(call build-tool,hack/tools/golangci-lint,github.com/golangci/golangci-lint/v2/cmd/golangci-lint)

HELM := $(CACHE)/helm-$(call pinned,hack/tools/helm,helm.sh/helm/v4)/helm
$(HELM):
	$(call build-tool,hack/tools/helm,helm.sh/helm/v4/cmd/helm)

KUBE_VERSION := $(call pinned,hack/kube,k8s.io/kubernetes)
KUBE_BIN := $(CACHE)/kube-$(KUBE_VERSION)
KUBE_LDFLAGS := -X k8s.io/component-base/version.gitVersion=$(KUBE_VERSION) -X k8s.io/client-go/pkg/version.gitVersion=$(KUBE_VERSION)
KUBECTL := $(KUBE_BIN)/kubectl
ENVTEST_BINARIES := $(addprefix $(KUBE_BIN)/,etcd kube-apiserver kubectl)
CLUSTER_BINARIES := $(ENVTEST_BINARIES) $(addprefix $(KUBE_BIN)/,kube-controller-manager kube-scheduler kubelet)

$(KUBE_BIN)/etcd:
	$(call build-tool,hack/kube,go.etcd.io/etcd/server/v3,$(KUBE_LDFLAGS))
$(KUBE_BIN)/kube%:
	$(call build-tool,hack/kube,k8s.io/kubernetes/cmd/$(@F),$(KUBE_LDFLAGS))
