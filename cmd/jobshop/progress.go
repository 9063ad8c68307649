package main

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/jobshop-operator/jobshop/internal/report"
)

const (
	progressSteps    = 1000
	progressInterval = 100 * time.Millisecond
	progressBarWidth = 20
	// progressChrome is the room that the bar, its percentage and its clock take beside the text.
	progressChrome = progressBarWidth + 20
)

// progress is one line on standard error that is redrawn in place. It is nil, and does nothing, off a terminal.
type progress struct {
	bar *progressbar.ProgressBar
}

func newProgress(quiet bool) *progress {
	if quiet || !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &progress{progressbar.NewOptions(progressSteps,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetWidth(progressBarWidth),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(true),
		progressbar.OptionShowDescriptionAtLineEnd(),
		progressbar.OptionUseANSICodes(true),
	)}
}

func (p *progress) show(share float64, line string) {
	if p == nil {
		return
	}
	// A line that wraps cannot be redrawn.
	text := []rune(report.Printable(line))
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
		text = text[:min(len(text), max(0, width-progressChrome))]
	}
	p.bar.Describe(string(text))
	// A full bar would never be drawn again, and a terminal that fails is no reason to stop solving.
	_ = p.bar.Set(min(int(share*progressSteps), progressSteps-1))
}

func (p *progress) clear() {
	if p != nil {
		_ = p.bar.Clear()
	}
}

// follow shows what the source says until hide is called.
func (p *progress) follow(source func() (share float64, line string)) (hide func()) {
	if p == nil {
		return func() {}
	}
	hidden := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		defer p.clear()
		for ticks := time.Tick(progressInterval); ; {
			select {
			case <-hidden:
				return
			case <-ticks:
				p.show(source())
			}
		}
	})
	return func() {
		close(hidden)
		drawing.Wait()
	}
}
