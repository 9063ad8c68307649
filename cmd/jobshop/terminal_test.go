//go:build unix

package main

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/creack/pty"
)

func TestCtrlCPrintsTheBestSoFar(t *testing.T) {
	hard := save(t, "hard.jsp", squareShop(15))
	cmd := command(t, "solve", hard, "--seeds=5", "--threads=2", "--time-limit=24h", "-o=json")
	var stdout bytes.Buffer
	cmd.Stdout = &stdout
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 100})
	must(t, err)
	defer terminal.Close()

	var screen bytes.Buffer
	for !strings.Contains(screen.String(), "makespan") {
		_, err := io.CopyN(&screen, terminal, 1)
		must(t, err)
	}
	_, err = terminal.WriteString("\x03")
	must(t, err)
	_, _ = io.Copy(&screen, terminal) // A terminal whose program has ended gives an error, and not the end of a file.
	must(t, cmd.Wait())

	contains(t, screen.String(), "best schedule so far")
	got := decode(t, stdout.String())
	if len(got.Runs) > 2 || got.Runs[0].Reason != "Interrupted" || got.Runs[0].Replayable {
		t.Errorf("got runs %+v", got.Runs)
	}
	succeed(t, "verify", hard, save(t, "r.json", stdout.String()))
}

func TestNoProgressOffATerminal(t *testing.T) {
	got := run(t, command(t, "solve", save(t, "hard.jsp", squareShop(15)), "--time-limit=0.3"))
	if got.code != 0 || got.stderr != "" || strings.Contains(got.stdout, "\x1b") {
		t.Errorf("got %+v", got)
	}
}

func TestNoWorkbookOnATerminal(t *testing.T) {
	cmd := command(t, "solve", bakery, "-o=xlsx")
	terminal, err := pty.Start(cmd)
	must(t, err)
	defer terminal.Close()
	screen, _ := io.ReadAll(terminal)
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitUsage {
		t.Errorf("got %v", err)
	}
	contains(t, string(screen), "not for a terminal")
}
