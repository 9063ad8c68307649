//go:build linux

// Command cluster runs a command beside a real one-node Kubernetes, and removes the cluster when the command ends.
//
//	cluster [-logs DIR] [-image ARCHIVE]... COMMAND...
//
// It needs root, and on PATH etcd, the Kubernetes binaries, containerd, ctr, runc and ip. One of the
// images must be localhost/pause:local. The cluster has no route to the outside, no DNS and no kube-proxy.
//
// The command finds KUBECONFIG set. To stage an outage it can signal the process $JOBSHOP_CLUSTER_PID:
// SIGUSR1 kills the API server and SIGUSR2 starts it again.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
)

type options struct {
	logs    string
	images  []string
	command []string
}

func main() {
	var opts options
	flag.StringVar(&opts.logs, "logs", "bin/cluster-logs", "directory for the logs of the cluster's components")
	flag.Func("image", "image archive to load; may be repeated", func(path string) error {
		opts.images = append(opts.images, path)
		return nil
	})
	flag.Parse()
	opts.command = flag.Args()

	err := run(opts)
	if exit, ok := err.(*exec.ExitError); ok { //nolint:errorlint // Only the command's own exit is passed on silently.
		os.Exit(max(exit.ExitCode(), 1))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "cluster:", err)
		os.Exit(1)
	}
}

func run(opts options) error {
	if len(opts.command) == 0 {
		return errors.New("name a command to run")
	}
	if !inSandbox() {
		return enterSandbox()
	}
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGINT, syscall.SIGTERM)
	defer stop()

	fmt.Fprintf(os.Stderr, "Starting a local cluster (logs in %s)\n", opts.logs)
	if err := os.MkdirAll(opts.logs, 0o755); err != nil {
		return err
	}
	if err := furnishSandbox(ctx); err != nil {
		return err
	}
	daemons := supervisor{logs: opts.logs}
	apiServer, err := startControlPlane(ctx, daemons)
	if err != nil {
		return err
	}
	defer removeContainers()
	if err := startNode(ctx, daemons, opts.images); err != nil {
		return err
	}
	return runCommand(opts.command, apiServer)
}

// runCommand runs the user's command and serves its requests for an outage.
func runCommand(args []string, apiServer *daemon) error {
	signals := make(chan os.Signal, 4)
	signal.Notify(signals, syscall.SIGUSR1, syscall.SIGUSR2, syscall.SIGTERM)

	command := attached(args)
	command.Env = append(os.Environ(), "KUBECONFIG="+kubeconfigPath, fmt.Sprint("JOBSHOP_CLUSTER_PID=", os.Getpid()))
	if err := command.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	for {
		select {
		case err := <-ended:
			return err
		case received := <-signals:
			switch received {
			case syscall.SIGUSR1:
				apiServer.kill()
			case syscall.SIGUSR2:
				if err := apiServer.start(); err != nil {
					return err
				}
			default:
				return errors.New("terminated")
			}
		}
	}
}

func attached(args []string) *exec.Cmd {
	command := exec.Command(args[0], args[1:]...)
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	return command
}
