package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
)

const (
	bakery = "testdata/bakery.yaml"
	// asCommand makes the test binary run main, so that the tests drive a real process.
	asCommand = "JOBSHOP_TEST_AS_COMMAND"
)

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
		return
	}
	m.Run()
}

func command(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	program, err := os.Executable()
	must(t, err)
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Env = append(os.Environ(), asCommand+"=1", "TERM=xterm", "KUBECONFIG="+filepath.Join(t.TempDir(), "none"), "KUBERNETES_SERVICE_HOST=")
	return cmd
}

type finished struct {
	stdout, stderr string
	code           int
}

func run(t *testing.T, cmd *exec.Cmd) finished {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return finished{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// succeed returns the standard output of a command that must exit with 0.
func succeed(t *testing.T, args ...string) string {
	t.Helper()
	got := run(t, command(t, args...))
	if got.code != 0 {
		t.Fatalf("jobshop %q: exit code %d: %s", args, got.code, got.stderr)
	}
	return got.stdout
}

func fail(t *testing.T, code int, message string, args ...string) {
	t.Helper()
	got := run(t, command(t, args...))
	if got.code != code || !strings.Contains(got.stderr, message) || got.stdout != "" {
		t.Errorf("jobshop %q: got %+v, want exit code %d and %q on standard error alone", args, got, code, message)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contains(t *testing.T, text, want string) {
	t.Helper()
	if !strings.Contains(text, want) {
		t.Errorf("%q is not in:\n%.2000s", want, text)
	}
}

func decode(t *testing.T, text string) *v1alpha1.ScheduleProblemStatus {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	var status v1alpha1.ScheduleProblemStatus
	must(t, decoder.Decode(&status))
	if decoder.More() {
		t.Fatal("something follows the result")
	}
	return &status
}

func encode(t *testing.T, value any) string {
	t.Helper()
	data, err := json.Marshal(value)
	must(t, err)
	return string(data)
}

func save(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func load(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

// squareShop returns a random job shop as text. From a size of 10, no lower bound ends its search.
func squareShop(size int) string {
	rng := search.NewRNG(uint64(size))
	text := fmt.Appendln(nil, size, size)
	route := make([]int, size)
	for m := range route {
		route[m] = m
	}
	for range size {
		search.Shuffle(rng, route)
		for _, machine := range route {
			text = fmt.Appendf(text, "%d %d ", machine, 1+rng.IntN(99))
		}
		text = append(text, '\n')
	}
	return string(text)
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	for _, cmd := range newRootCommand("jobshop").Commands() {
		help := succeed(t, cmd.Name(), "--help")
		contains(t, help, "Examples:")
		contains(t, help, "jobshop "+cmd.Name())
	}
	contains(t, succeed(t, "solve", "--help"), "Reading FILE:\n      --format")
	contains(t, succeed(t, "completion", "bash"), "__start_jobshop")
	contains(t, succeed(t, "__complete", "solve", "--algorithm", ""), "genace")
	contains(t, succeed(t, "version"), "jobshop version ")
}

func TestWorksAsKubectlPlugin(t *testing.T) {
	cmd := command(t, "get", "--help")
	cmd.Args[0] = "/bin/kubectl-jobshop"
	help := run(t, cmd).stdout
	contains(t, help, "Usage:\n  kubectl jobshop get NAME")
	contains(t, help, "  kubectl jobshop get week-12")

	cmd = command(t, "su")
	cmd.Args[0] = "kubectl_complete-jobshop"
	contains(t, run(t, cmd).stdout, "submit")
}

func TestBadInputNamesItsPlace(t *testing.T) {
	manifest := load(t, bakery)
	edited := func(from, to string) string { return save(t, "edited.yaml", strings.Replace(manifest, from, to, 1)) }
	for _, c := range []struct {
		code    int
		message string
		args    []string
	}{
		{exitUsage, "unknown command", []string{"slove"}},
		{exitUsage, "missing FILE", []string{"solve"}},
		{exitUsage, "unknown flag", []string{"solve", bakery, "--sedes=2"}},
		{exitUsage, "--seeds: 0", []string{"solve", bakery, "--seeds=0"}},
		{exitUsage, "--threads: 0", []string{"solve", bakery, "--threads=0"}},
		{exitUsage, "--time-limit: -1s", []string{"solve", bakery, "--time-limit=-1"}},
		{exitUsage, "--target: NaN", []string{"solve", bakery, "--target=NaN"}},
		{exitUsage, `--algorithm: "magic"`, []string{"solve", bakery, "--algorithm=magic"}},
		{exitUsage, `"speed" is none of makespan`, []string{"solve", bakery, "--objectives=speed"}},
		{exitUsage, "it has rule", []string{"solve", bakery, "--algorithm=dispatch", "--param=rlue=spt"}},
		{exitUsage, "ega.population: 1", []string{"solve", bakery, "--algorithm=ega", "--param=population=1"}},
		{exitUsage, "-o pdf", []string{"solve", bakery, "-o=pdf"}},
		{exitUsage, "only one -o", []string{"solve", bakery, "-o=csv", "-o=json"}},
		{exitUsage, "--now needs --replan", []string{"solve", bakery, "--now=5"}},
		{exitUsage, "--replan needs --now", []string{"solve", bakery, "--replan=old.json"}},
		{exitUsage, "only one file", []string{"verify", "-", "-"}},
		{exitBadInput, "absent.fjs: no such file", []string{"solve", "absent.fjs"}},
		{exitBadInput, "standard input: ", []string{"solve", "-"}},
		{exitBadInput, "line ", []string{"solve", save(t, "cut.jsp", squareShop(5)[:60])}},
		{exitBadInput, "wieght", []string{"solve", edited("weight:", "wieght:")}},
		{exitBadInput, "jobs[0].operations[0].durations", []string{"convert", edited("12.5", "-1")}},
		{exitBadInput, "spec.stop.iterations", []string{"solve", edited("iterations: 3", "iterations: 0")}},
		{exitBadInput, "holds no schedule", []string{"verify", bakery, bakery}},
		{exitFailure, "no cluster is configured", []string{"submit", bakery}},
	} {
		fail(t, c.code, c.message, c.args...)
	}
}

func TestNamesAfterFilesAreValid(t *testing.T) {
	for path, want := range map[string]string{
		"in/Week 12 (final).XLSX": "week-12-final",
		"ta01.jsp.gz":             "ta01",
		"-":                       "problem",
		"注文.csv":                  "problem",
		strings.Repeat("ab ", 40): strings.Repeat("ab-", 20) + "ab",
	} {
		if got := nameAfter(path); got != want {
			t.Errorf("nameAfter(%q) = %q, want %q", path, got, want)
		}
	}
}
