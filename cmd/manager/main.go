// Command manager runs the jobshop operator.
package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	_ "time/tzdata" // The image has no zone files.

	"k8s.io/klog/v2"
	"sigs.k8s.io/controller-runtime/pkg/client/config"
	"sigs.k8s.io/controller-runtime/pkg/healthz"
	"sigs.k8s.io/controller-runtime/pkg/log"
	"sigs.k8s.io/controller-runtime/pkg/log/zap"
	"sigs.k8s.io/controller-runtime/pkg/manager"
	"sigs.k8s.io/controller-runtime/pkg/manager/signals"
	"sigs.k8s.io/controller-runtime/pkg/metrics/filters"
	metricsserver "sigs.k8s.io/controller-runtime/pkg/metrics/server"
	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/controllers"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "manager:", err)
		os.Exit(1)
	}
}

func run() error {
	options := controllers.DefaultOptions()
	managerOptions := manager.Options{
		LeaderElectionID: "jobshop.dev",
		// The process exits as soon as the manager stops, so the next leader need not wait out the lease.
		LeaderElectionReleaseOnCancel: true,
		Metrics:                       metricsserver.Options{SecureServing: true, FilterProvider: filters.WithAuthenticationAndAuthorization},
	}
	var logOptions zap.Options
	bindControllerFlags(&options)
	bindManagerFlags(&managerOptions)
	logOptions.BindFlags(flag.CommandLine)
	flag.Parse()
	if flag.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q", flag.Arg(0))
	}
	logger := zap.New(zap.UseFlagOptions(&logOptions))
	log.SetLogger(logger)
	klog.SetLogger(logger)

	cluster, err := config.GetConfig()
	if err != nil {
		return err
	}
	mgr, err := controllers.NewManager(cluster, managerOptions, options)
	if err != nil {
		return err
	}
	if err := mgr.AddHealthzCheck("ping", healthz.Ping); err != nil {
		return err
	}
	logger.Info("Starting", "version", sweep.Version(), "solverImage", options.SolverImage, "namespaces", options.Namespaces)
	return mgr.Start(signals.SetupSignalHandler())
}

func bindControllerFlags(o *controllers.Options) {
	flag.StringVar(&o.SolverImage, "solver-image", "", "the image of solver pods (required)")
	flag.StringVar((*string)(&o.SolverPullPolicy), "solver-image-pull-policy", string(o.SolverPullPolicy), "Always, IfNotPresent or Never")
	flag.Func("solver-image-pull-secrets", "`names` of Secrets in each problem's namespace, separated by commas", setList(&o.SolverPullSecrets))
	flag.Func("solver-resources", "default requests and limits of solver pods, as `JSON` like spec.pod.resources", setJSON(&o.SolverResources))
	flag.Func("solver-node-selector", "the default node selector of solver pods, as `JSON`", setJSON(&o.SolverNodeSelector))
	flag.Func("solver-tolerations", "tolerations of all solver pods, as `JSON`", setJSON(&o.SolverTolerations))
	flag.Func("solver-priority-classes",
		"the only priority `classes` that problems may use, separated by commas (default all but system-*)",
		setList(&o.PriorityClasses))
	flag.DurationVar(&o.KeepFailedPods, "keep-failed-pods", o.KeepFailedPods, "how long a failed solver pod stays for its log")
	flag.Func("namespaces", "the only `namespaces` to watch, separated by commas (default all)", setList(&o.Namespaces))
	flag.IntVar(&o.MaxSeeds, "max-seeds", o.MaxSeeds, "the most seeds of a problem")
	flag.IntVar(&o.MaxParallelism, "max-parallelism", o.MaxParallelism, "the most pods that a problem runs at once")
	flag.IntVar(&o.MaxOperations, "max-operations", o.MaxOperations, "the most operations of an instance")
	flag.Int64Var(&o.MaxInstanceBytes, "max-instance-bytes", o.MaxInstanceBytes, "the most bytes of an instance, decompressed")
	flag.IntVar(&o.Workers, "workers", o.Workers, "problems to reconcile at once")
}

func bindManagerFlags(o *manager.Options) {
	flag.BoolVar(&o.LeaderElection, "leader-elect", false, "work only while holding the lease, as several replicas must")
	flag.StringVar(&o.LeaderElectionNamespace, "leader-election-namespace", "", "the namespace of the lease (default the pod's own)")
	flag.StringVar(&o.Metrics.BindAddress, "metrics-bind-address", ":8443", "where to serve metrics, over HTTPS to authorised callers; 0 for nowhere")
	flag.StringVar(&o.Metrics.CertDir, "metrics-cert-dir", "", "a directory with tls.crt and tls.key (default a self-signed certificate)")
	flag.StringVar(&o.HealthProbeBindAddress, "health-probe-bind-address", ":8081", "where to serve /healthz and /readyz; 0 for nowhere")
}

func setJSON[T any](value *T) func(string) error {
	return func(text string) error { return yaml.UnmarshalStrict([]byte(text), value) }
}

func setList(list *[]string) func(string) error {
	return func(text string) error {
		*list = strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
		return nil
	}
}
