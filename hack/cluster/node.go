//go:build linux

package main

import (
	"context"
	"embed"
	"fmt"
	"os"
	"strings"
	"time"
)

//go:embed node
var nodeConfig embed.FS

const nodeName = "local"

func startNode(ctx context.Context, daemons supervisor, images []string) error {
	if err := os.CopyFS(stateDir, nodeConfig); err != nil {
		return err
	}
	containerd, err := daemons.start("containerd", "--config="+stateDir+"/node/containerd.toml")
	if err != nil {
		return err
	}
	if err := containerd.await(ctx, ctr("version")...); err != nil {
		return err
	}
	for _, archive := range images {
		if _, err := output(ctx, ctr("images", "import", archive)...); err != nil {
			return err
		}
	}
	version, err := output(ctx, "kubelet", "--version")
	if err != nil {
		return err
	}
	gates := "KubeletCrashLoopBackOffMax=true"
	if strings.Contains(version, "v1.34.") {
		// Without cgroupsPerQOS this version can panic over a resize that nobody asked for. Later ones lock the gate.
		gates += ",InPlacePodVerticalScaling=false"
	}
	kubelet, err := daemons.start("kubelet",
		"--feature-gates="+gates,
		"--config="+stateDir+"/node/kubelet.yaml",
		"--kubeconfig="+kubeconfigPath,
		"--hostname-override="+nodeName,
		"--node-ip="+nodeAddress,
	)
	if err != nil {
		return err
	}
	return kubelet.await(ctx, kubectl("wait", "node/"+nodeName, "--for=condition=Ready", "--timeout=5s")...)
}

// removeContainers frees the containers' cgroups, which unlike all else would outlive the sandbox.
func removeContainers() {
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	tasks, err := output(ctx, ctr("tasks", "list", "--quiet")...)
	if err == nil && tasks != "" {
		_, err = output(ctx, append(ctr("tasks", "delete", "--force"), strings.Fields(tasks)...)...)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "cluster: some empty cgroups may remain:", err)
	}
}

// ctr addresses the sandbox's containerd, whatever CONTAINERD_ADDRESS says.
func ctr(args ...string) []string {
	return append([]string{"ctr", "--address=/run/containerd/containerd.sock", "--namespace=k8s.io"}, args...)
}
