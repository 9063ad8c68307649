# Pinned tools, installed on first use: prebuilt from conda-forge where micromamba can fetch them, or else compiled
# from the modules under hack/tools and hack/kube. The cache is keyed by version, so all clones share it.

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

# conda-forge has all of these for Linux on amd64. PREBUILT= compiles them all the same.
PREBUILT ?= $(if $(filter Linux-x86_64,$(shell uname -s)-$(shell uname -m)),$(shell command -v micromamba))

# $(call fetch-tool,PACKAGE=VERSION) takes $@ from a package of conda-forge.
define fetch-tool
@echo "Fetching $(@F) of $(1) into $(@D) (once)"
@mkdir -p $(@D)
@prefix=$@.$$$$; trap 'rm -rf $$prefix' EXIT; \
  micromamba create --quiet --yes --no-rc --no-deps --override-channels --channel conda-forge --prefix $$prefix '$(1)' && \
  mv $$prefix/bin/$(@F) $@
endef

ACTIONLINT_VERSION := $(call pinned,hack/tools/actionlint,github.com/rhysd/actionlint)
ACTIONLINT := $(CACHE)/actionlint-$(ACTIONLINT_VERSION)/actionlint

# The oldest Kubernetes that the chart accepts. It comes only prebuilt.
OLDEST_KUBE_VERSION := v1.29.4
OLDEST_KUBE_BIN := $(CACHE)/kube-$(OLDEST_KUBE_VERSION)

ifneq ($(PREBUILT),)
ETCD_VERSION := v3.4.16
HELM_VERSION := v4.2.0
KUBE_VERSION := v1.34.3
else
HELM_VERSION := $(call pinned,hack/tools/helm,helm.sh/helm/v4)
KUBE_VERSION := $(call pinned,hack/kube,k8s.io/kubernetes)
endif

HELM := $(CACHE)/helm-$(HELM_VERSION)/helm
KUBE_BIN := $(CACHE)/kube-$(KUBE_VERSION)
KUBECTL := $(KUBE_BIN)/kubectl
ENVTEST_PROGRAMS := etcd kube-apiserver kubectl
ENVTEST_BINARIES := $(addprefix $(KUBE_BIN)/,$(ENVTEST_PROGRAMS))
CLUSTER_BINARIES := $(ENVTEST_BINARIES) $(addprefix $(KUBE_BIN)/,kube-controller-manager kube-scheduler kubelet)

ifneq ($(PREBUILT),)
$(ACTIONLINT):
	$(call fetch-tool,actionlint==$(ACTIONLINT_VERSION:v%=%))
$(HELM):
	$(call fetch-tool,kubernetes-helm==$(HELM_VERSION:v%=%))
$(CACHE)/kube-v%/etcd:
	$(call fetch-tool,etcd==$(ETCD_VERSION:v%=%))
$(CACHE)/kube-v%/kubectl:
	$(call fetch-tool,kubernetes-client==$*)
$(CACHE)/kube-v%/kubelet:
	$(call fetch-tool,kubernetes-node==$*)
$(CACHE)/kube-v%/kube-apiserver:
	$(call fetch-tool,kubernetes-server==$*)
$(CACHE)/kube-v%/kube-controller-manager:
	$(call fetch-tool,kubernetes-server==$*)
$(CACHE)/kube-v%/kube-scheduler:
	$(call fetch-tool,kubernetes-server==$*)
else
KUBE_LDFLAGS := -X k8s.io/component-base/version.gitVersion=$(KUBE_VERSION) -X k8s.io/client-go/pkg/version.gitVersion=$(KUBE_VERSION)
$(ACTIONLINT):
	$(call build-tool,hack/tools/actionlint,github.com/rhysd/actionlint/cmd/actionlint)
$(HELM):
	$(call build-tool,hack/tools/helm,helm.sh/helm/v4/cmd/helm)
$(KUBE_BIN)/etcd:
	$(call build-tool,hack/kube,go.etcd.io/etcd/server/v3,$(KUBE_LDFLAGS))
$(KUBE_BIN)/kube%:
	$(call build-tool,hack/kube,k8s.io/kubernetes/cmd/$(@F),$(KUBE_LDFLAGS))
endif

# Kueue and Flux's kustomize-controller, for `make test-integrations`. Neither builds as a dependency, so each is built
# in a copy of its module, which also holds its CRDs. Leaving out the optimiser halves the time.
KUEUE_VERSION := v0.17.8
FLUX_VERSION := v1.9.6
KUEUE := $(CACHE)/kueue-$(KUEUE_VERSION)/kueue
FLUX := $(CACHE)/kustomize-controller-$(FLUX_VERSION)/kustomize-controller

# $(call build-in-copy,MODULE@VERSION,PACKAGE,EDIT) builds $@, and leaves the module in source/ beside it.
# EDIT is a command that runs there first.
define build-in-copy
@echo "Building $(@F) into $(@D) (once)"
@rm -rf $(@D)/source && mkdir -p $(@D)
@cp -R "$$(go -C $(@D) mod download -json $(1) | awk -F '"' '$$2 == "Dir" { print $$4 }')" $(@D)/source
@chmod -R u+w $(@D)/source
@cd $(@D)/source && $(3)
@go -C $(@D)/source build -mod=mod -gcflags='all=-N -l -dwarf=false' -gcflags=std= -ldflags '-s -w' -o $@.$$$$ $(2) && mv $@.$$$$ $@
endef

# Kueue reads its metrics' certificate from a fixed path under /etc. The copy reads it from its working directory.
$(KUEUE):
	$(call build-in-copy,sigs.k8s.io/kueue@$(KUEUE_VERSION),./cmd/kueue,sed -i.orig 's|/etc/kueue/metrics/certs|.|' cmd/kueue/main.go)
$(FLUX):
	$(call build-in-copy,github.com/fluxcd/kustomize-controller@$(FLUX_VERSION),.,go mod edit -dropreplace github.com/fluxcd/kustomize-controller/api)
