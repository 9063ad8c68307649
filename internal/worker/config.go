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
	// Seeds holds the seed of each index.
	Seeds   []int64
	Threads int
}

// Args returns the solver's command line.
func (a Assignment) Args() []string {
	return []string{
		"--sweep=" + a.Sweep,
		"--input=" + strings.Join(a.Input, ","),
		"--seeds=" + FormatRanges(a.Seeds),
		"--threads=" + strconv.Itoa(a.Threads),
	}
}

// Config is one pod's share of an assignment.
type Config struct {
	Assignment
	Namespace string
	Pod       string
	Seed      int64
}

// ParseConfig reads the command line that Args wrote, and the environment.
func ParseConfig(args []string, getenv func(string) string) (Config, error) {
	config := Config{Namespace: getenv(EnvNamespace), Pod: getenv(EnvPod)}
	flags := flag.NewFlagSet("solver", flag.ContinueOnError)
	flags.StringVar(&config.Sweep, "sweep", "", "the sweep's ID")
	flags.IntVar(&config.Threads, "threads", 1, "threads to search with")
	input := flags.String("input", "", "the ConfigMaps that hold the input, separated by commas")
	flags.Func("seeds", "the seed of each index, such as 1-4,7", func(text string) (err error) {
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
	if err != nil || index < 0 || index >= len(config.Seeds) {
		return Config{}, fmt.Errorf("%s=%q is not an index into %d seeds", EnvIndex, getenv(EnvIndex), len(config.Seeds))
	}
	config.Input, config.Seed = strings.Split(*input, ","), config.Seeds[index]
	return config, nil
}
