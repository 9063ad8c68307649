// Command solver is the program of a solver pod. The operator starts it; see package worker.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"syscall"
	_ "time/tzdata" // The image has no zone files.

	"github.com/go-logr/logr"
	"k8s.io/client-go/tools/clientcmd"
	"k8s.io/klog/v2"

	"github.com/jobshop-operator/jobshop/internal/sweep"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

func main() {
	err := run()
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return
	}
	fmt.Fprintln(os.Stderr, "solver:", err)
	if errors.Is(err, worker.ErrInterrupted) {
		os.Exit(worker.ExitInterrupted)
	}
	os.Exit(1)
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, os.Interrupt)
	defer stop()
	settings, err := worker.ParseConfig(os.Args[1:], os.Getenv)
	if err != nil {
		return err
	}
	logger := logr.FromSlogHandler(slog.NewTextHandler(os.Stderr, nil))
	klog.SetLogger(logger)
	logger.Info("Starting", "version", sweep.Version(), "sweep", settings.Sweep, "seeds", worker.FormatRanges(settings.Own))

	// Without a kubeconfig, this is the pod's service account.
	rules := clientcmd.NewDefaultClientConfigLoadingRules()
	cluster, err := clientcmd.NewNonInteractiveDeferredLoadingClientConfig(rules, &clientcmd.ConfigOverrides{}).ClientConfig()
	if err != nil {
		return err
	}
	api, err := worker.NewClient(cluster, settings.Namespace)
	if err != nil {
		return err
	}
	return worker.Run(logr.NewContext(ctx, logger), api, settings)
}
