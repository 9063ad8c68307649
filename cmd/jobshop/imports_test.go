package main

import (
	"os/exec"
	"strings"
	"testing"
)

// A general Kubernetes client would double the time of a newcomer's first build.
func TestCommandCompilesOneAPIGroup(t *testing.T) {
	packages, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	must(t, err)
	for name := range strings.FieldsSeq(string(packages)) {
		if strings.HasPrefix(name, "k8s.io/api/") && name != "k8s.io/api/core/v1" {
			t.Fatalf("the command imports %s: use internal/kube", name)
		}
	}
}
