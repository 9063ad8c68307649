//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"
)

// stateDir is on the sandbox's own /run, so every path is fixed and nothing is left to clean up.
const stateDir = "/run/jobshop"

const sandboxMarker = "JOBSHOP_CLUSTER_SANDBOX"

// inSandbox does not go by the process ID alone: a container's first process is number 1 too.
func inSandbox() bool {
	return os.Getpid() == 1 && os.Getenv(sandboxMarker) != ""
}

// enterSandbox runs this program again as the first process of new PID, mount and network
// namespaces. When that process ends, the kernel ends all the others.
func enterSandbox() error {
	if os.Geteuid() != 0 {
		return errors.New("the local cluster needs root; without it, use CLUSTER=kind or CLUSTER=existing")
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	// Ctrl-C reaches the sandbox directly; wait for it to finish.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGINT)
	// Pdeathsig fires when the starting thread ends, so that thread has to last.
	runtime.LockOSThread()
	sandbox := attached(append([]string{self}, os.Args[1:]...))
	sandbox.Env = append(os.Environ(), sandboxMarker+"=1")
	sandbox.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags: syscall.CLONE_NEWPID | syscall.CLONE_NEWNS | syscall.CLONE_NEWNET,
		Pdeathsig:  syscall.SIGTERM,
	}
	return sandbox.Run()
}

// furnishSandbox gives the cluster its own copy of all that a node writes to, and its address.
func furnishSandbox(ctx context.Context) error {
	// First cut off the host's mounts, then share among ourselves as the kubelet requires.
	for _, propagation := range []uintptr{syscall.MS_PRIVATE, syscall.MS_SHARED} {
		if err := mount("", "/", "", syscall.MS_REC|propagation); err != nil {
			return err
		}
	}
	if err := mount("proc", "/proc", "proc", 0); err != nil {
		return err
	}
	for _, dir := range []string{"/run", "/var/lib/kubelet", "/var/log/pods", "/var/log/containers", "/var/lib/cni", stateDir} {
		if err := os.MkdirAll(dir, 0o755); err != nil {
			return err
		}
		if err := mount("tmpfs", dir, "tmpfs", 0); err != nil {
			return err
		}
	}
	if err := shieldKernelSettings(); err != nil {
		return err
	}
	if _, err := output(ctx, "ip", "link", "set", "lo", "up"); err != nil {
		return err
	}
	_, err := output(ctx, "ip", "address", "add", nodeAddress+"/32", "dev", "lo")
	return err
}

// shieldKernelSettings covers the machine-wide settings that a kubelet changes with plain files.
func shieldKernelSettings() error {
	for _, setting := range []string{
		"kernel/keys/root_maxbytes", "kernel/keys/root_maxkeys", "kernel/panic", "kernel/panic_on_oops",
		"vm/overcommit_memory", "vm/panic_on_oom",
	} {
		cover := filepath.Join(stateDir, "sysctl", setting)
		if err := writeFile(cover, []byte("0\n")); err != nil {
			return err
		}
		if err := mount(cover, filepath.Join("/proc/sys", setting), "", syscall.MS_BIND); err != nil {
			return err
		}
	}
	return nil
}

func mount(source, target, filesystem string, flags uintptr) error {
	if err := syscall.Mount(source, target, filesystem, flags, ""); err != nil {
		return fmt.Errorf("mounting %s: %w", target, err)
	}
	return nil
}

func writeFile(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o600)
}
