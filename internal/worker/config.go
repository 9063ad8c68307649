package worker

import (
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"
)

// The environment of a solver container. The Job controller sets the index.
const (
	EnvNamespace = "POD_NAMESPACE"
	EnvPod       = "POD_NAME"
	EnvIndex     = "JOB_COMPLETION_INDEX"
)

// ExitInterrupted is the exit code of a solver that another pod should take over from. It uses no retry.
const ExitInterrupted = 75

// Assignment is what all pods of a Job are told.
type Assignment struct {
	// Sweep is the sweep's ID.
	Sweep string
	// Input names the ConfigMaps that hold the snapshot.
	Input []string
	// Seeds are dealt to the indexes in order, SeedsPerPod to each.
	Seeds       []int64
	SeedsPerPod int
	Threads     int
	// Round counts from 1, and is 0 for independent seeds. Joined names the ConfigMaps that it begins from.
	Round  int
	Joined []string
}

// Share returns the seeds of an index, which are none for an index that the Job lacks.
func Share(seeds []int64, seedsPerPod, index int) []int64 {
	if index < 0 || index >= len(seeds) || index*seedsPerPod >= len(seeds) {
		return nil
	}
	return seeds[index*seedsPerPod : min(len(seeds), (index+1)*seedsPerPod)]
}

// Args returns the solver's command line.
func (a Assignment) Args() []string {
	args := []string{
		"--sweep=" + a.Sweep,
		"--input=" + strings.Join(a.Input, ","),
		"--seeds=" + FormatRanges(a.Seeds),
		"--threads=" + strconv.Itoa(a.Threads),
	}
	if a.SeedsPerPod > 1 {
		args = append(args, "--seeds-per-pod="+strconv.Itoa(a.SeedsPerPod))
	}
	if a.Round > 0 {
		args = append(args, "--round="+strconv.Itoa(a.Round))
	}
	if len(a.Joined) > 0 {
		args = append(args, "--joined="+strings.Join(a.Joined, ","))
	}
	return args
}

// Config is one pod's share of an assignment.
type Config struct {
	Assignment
	Namespace string
	Pod       string
	// Own are the seeds that this pod solves, in this order.
	Own []int64
}

// ParseConfig reads the command line that Args wrote, and the environment.
func ParseConfig(args []string, getenv func(string) string) (Config, error) {
	config := Config{Namespace: getenv(EnvNamespace), Pod: getenv(EnvPod)}
	flags := flag.NewFlagSet("solver", flag.ContinueOnError)
	flags.StringVar(&config.Sweep, "sweep", "", "the sweep's ID")
	flags.IntVar(&config.Threads, "threads", 1, "threads to search with")
	input := flags.String("input", "", "the ConfigMaps that hold the input, separated by commas")
	flags.IntVar(&config.SeedsPerPod, "seeds-per-pod", 1, "how many of the seeds each index has")
	flags.IntVar(&config.Round, "round", 0, "the round of cooperating seeds")
	flags.Func("joined", "the ConfigMaps that the round begins from, separated by commas", func(text string) error {
		config.Joined = strings.Split(text, ",")
		return nil
	})
	flags.Func("seeds", "the seeds of all indexes, such as 1-4,7", func(text string) (err error) {
		config.Seeds, err = ParseRanges(text)
		return err
	})
	if err := flags.Parse(args); err != nil {
		return Config{}, err
	}
	if config.Sweep == "" || *input == "" || config.Namespace == "" || config.Pod == "" {
		return Config{}, errors.New("this program runs in the operator's pods; elsewhere, use `jobshop solve`")
	}
	index, err := strconv.Atoi(getenv(EnvIndex))
	config.Own = Share(config.Seeds, max(1, config.SeedsPerPod), index)
	if err != nil || len(config.Own) == 0 {
		return Config{}, fmt.Errorf("%s=%q is not an index into %d seeds", EnvIndex, getenv(EnvIndex), len(config.Seeds))
	}
	config.Input = strings.Split(*input, ",")
	return config, nil
}
