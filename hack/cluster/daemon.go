//go:build linux

package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// startupLimit is generous because a loaded machine is slow, and a daemon that exits is noticed at once.
const startupLimit = 5 * time.Minute

// A supervisor starts daemons, each with a log file.
type supervisor struct{ logs string }

type daemon struct {
	args    []string
	log     *os.File
	process *os.Process
	ended   chan struct{}
}

func (s supervisor) start(args ...string) (*daemon, error) {
	log, err := os.Create(filepath.Join(s.logs, args[0]+".log"))
	if err != nil {
		return nil, err
	}
	d := &daemon{args: args, log: log}
	return d, d.start()
}

// start does nothing if the daemon is running.
func (d *daemon) start() error {
	if d.process != nil {
		return nil
	}
	command := exec.Command(d.args[0], d.args[1:]...)
	command.Stdout, command.Stderr = d.log, d.log
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // out of reach of Ctrl-C
	if err := command.Start(); err != nil {
		return err
	}
	ended := make(chan struct{})
	d.process, d.ended = command.Process, ended
	go func() {
		fmt.Fprintln(d.log, "ended:", command.Wait())
		close(ended)
	}()
	return nil
}

func (d *daemon) kill() {
	if d.process == nil {
		return
	}
	_ = d.process.Kill() // fails only if it has ended already
	<-d.ended
	d.process = nil
}

// await repeats the probe command until it succeeds.
func (d *daemon) await(ctx context.Context, probe ...string) error {
	deadline := time.After(startupLimit)
	for {
		_, err := output(ctx, probe...)
		if err == nil {
			return nil
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-d.ended:
			return fmt.Errorf("%s exited; see %s", d.args[0], d.log.Name())
		case <-deadline:
			return fmt.Errorf("%s is not ready after %v; see %s: %w", d.args[0], startupLimit, d.log.Name(), err)
		case <-time.After(500 * time.Millisecond):
		}
	}
}

func output(ctx context.Context, args ...string) (string, error) {
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, args[0], args[1:]...)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", strings.Join(args, " "), err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(stdout), nil
}
