package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	_ "k8s.io/client-go/plugin/pkg/client/auth" // kubectl reads kubeconfigs that log in by OIDC.
	"k8s.io/client-go/rest"
	"k8s.io/client-go/tools/clientcmd"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/cluster"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// kubeFlags are kubectl's own, and those that say how to wait.
type kubeFlags struct {
	kubeconfig string
	overrides  clientcmd.ConfigOverrides
	wait       bool
	timeout    durationValue
}

func (f *kubeFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.wait, "wait", false, "show progress until the problem is solved")
	cmd.Flags().Var(&f.timeout, "timeout", "wait, but no longer than this, such as 10m")
	f.registerCluster(cmd)
}

func (f *kubeFlags) registerCluster(cmd *cobra.Command) {
	f.registerConnection(cmd, clientcmd.FlagClusterName)
}

// registerConnection adds kubectl's flags. It leaves out the one that chooses a cluster if that is given no name.
func (f *kubeFlags) registerConnection(cmd *cobra.Command, clusterFlag string) flagGroup {
	flags := newFlagGroup("Cluster (as in kubectl)")
	flags.StringVar(&f.kubeconfig, clientcmd.RecommendedConfigPathFlag, "", "The kubeconfig `file` to use")
	names := clientcmd.RecommendedConfigOverrideFlags("")
	names.ClusterOverrideFlags.APIServer.ShortName = "s"
	names.ContextOverrideFlags.ClusterName.LongName = clusterFlag
	clientcmd.BindOverrideFlags(&f.overrides, flags.FlagSet, names)
	flags.addTo(cmd)
	return flags
}

func (f *kubeFlags) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.timeout > 0 {
		return context.WithTimeout(ctx, time.Duration(f.timeout))
	}
	return context.WithCancel(ctx)
}

func (f *kubeFlags) waits() bool {
	return f.wait || f.timeout > 0
}

// connect returns a client for the namespace that the flags, the manifest or else the kubeconfig name.
func (f *kubeFlags) connect(manifestNamespace string) (*cluster.Client, error) {
	rules := clientcmd.NewDefaultClientConfigLoadingRules()
	rules.ExplicitPath = f.kubeconfig
	loader := clientcmd.NewNonInteractiveDeferredLoadingClientConfig(rules, &f.overrides)
	config, err := loader.ClientConfig()
	if clientcmd.IsEmptyConfig(err) {
		return nil, errors.New("no cluster is configured: give --kubeconfig, or use `jobshop solve`, which needs none")
	}
	if err != nil {
		return nil, err
	}
	config.UserAgent = "jobshop/" + sweep.Version()
	config.WarningHandler = rest.NewWarningWriter(os.Stderr, rest.WarningWriterOptions{Deduplicate: true})
	namespace, given, err := loader.Namespace()
	if err != nil {
		return nil, err
	}
	if given && manifestNamespace != "" && manifestNamespace != namespace {
		return nil, usageError(fmt.Errorf("--namespace is %s, and the manifest says %s", namespace, manifestNamespace))
	}
	return cluster.New(config, cmp.Or(manifestNamespace, namespace))
}

func (f *kubeFlags) completeName(
	cmd *cobra.Command, args []string, _ string,
) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []string
	if client, err := f.connect(""); err == nil && len(args) == 0 {
		names, _ = client.Names(cmd.Context()) // A shell has no place for an error.
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// withoutKind takes a name as kubectl and submit print it.
func withoutKind(name string) string {
	return name[strings.LastIndex(name, "/")+1:]
}

// await shows a problem's progress until it is ready. Off a terminal it prints a line when the reason changes.
func (f *kubeFlags) await(ctx context.Context, client *cluster.Client, problem *v1alpha1.ScheduleProblem, quiet bool) (*v1alpha1.ScheduleProblem, error) {
	interrupted, stop := untilInterrupted(ctx)
	defer stop()
	ctx, cancel := f.withTimeout(interrupted)
	defer cancel()

	bar := newProgress(quiet)
	defer bar.clear()
	var last cluster.State
	solved, err := client.Wait(ctx, problem, func(state cluster.State) {
		// The bar has no room for the cause of a hold-up.
		if !quiet && state.Reason != last.Reason && (bar == nil || cluster.IsHoldUp(state.Reason)) {
			bar.clear()
			tell(state.Reason + ": " + state.Message)
		}
		last = state
		bar.show(sweepProgress(state))
	})
	switch goesOn := fmt.Sprintf("%[1]s goes on in the cluster, and `jobshop get %[1]s` fetches it", problem.Name); {
	case err == nil:
		return solved, nil
	case interrupted.Err() != nil:
		return nil, exitError{errors.New("interrupted; " + goesOn), exitInterrupted}
	case ctx.Err() != nil:
		return nil, fmt.Errorf("timed out (%s: %s); %s", last.Reason, last.Message, goesOn)
	default:
		return nil, withExitCode(err)
	}
}

func sweepProgress(state cluster.State) (share float64, line string) {
	if state.Status == nil || state.Status.Seeds == nil {
		return 0, state.Message
	}
	seeds := state.Status.Seeds
	finished := seeds.Succeeded + seeds.Failed
	line = fmt.Sprintf("seeds %d/%d, %d running", finished, seeds.Total, seeds.Running)
	if rounds := state.Status.Rounds; rounds != nil {
		line = fmt.Sprintf("round %d/%d, %d running", rounds.Current, rounds.Total, seeds.Running)
		if best := state.Status.BestValue; best != nil {
			line += ", best " + sweep.Number(*best)
		}
		return shareOf(int64(rounds.Current-1), int64(rounds.Total)), line
	}
	best := math.Inf(1)
	for _, run := range state.Status.Runs {
		if run.Value != nil {
			best = min(best, *run.Value)
		}
	}
	if !math.IsInf(best, 1) {
		line += ", best " + sweep.Number(best)
	}
	return shareOf(int64(finished), int64(seeds.Total)), line
}

// withExitCode gives a problem that went wrong in a cluster the code that it would have had on this machine.
func withExitCode(err error) error {
	stalled, isStalled := errors.AsType[*cluster.StalledError](err)
	switch {
	case errors.Is(err, cluster.ErrNoRevision):
		return usageError(err)
	case isStalled && stalled.Reason == v1alpha1.ReasonInvalidSpec,
		isStalled && stalled.Reason == v1alpha1.ReasonTooManyVanished,
		errors.Is(err, cluster.ErrTooLarge), apierrors.IsInvalid(err):
		return exitError{err, exitBadInput}
	case isStalled && (stalled.Reason == v1alpha1.ReasonSeedsFailed || stalled.Reason == v1alpha1.ReasonDeadlineExceeded), errors.Is(err, cluster.ErrNoSchedule):
		return exitError{err, exitNoSchedule}
	default:
		return err
	}
}

func shareOf(done, total int64) float64 {
	return float64(done) / float64(max(1, total))
}
