package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// presentFlags override a manifest's spec.replan.
type presentFlags struct {
	flags      flagGroup
	now        string
	frozenFor  string
	moveCost   float64
	unreported string
}

func (f *presentFlags) define() {
	f.flags = newFlagGroup("Replanning")
	f.flags.StringVar(&f.now, "now", "",
		"the present: a `time` such as 120, or with a clock a date such as 2027-03-02T10:30, or the word now or latest")
	f.flags.StringVar(&f.unreported, "unreported", "",
		"`what` became of work that was to start before now and is not reported: asPlanned (the default) or notStarted")
	f.flags.StringVar(&f.frozenFor, "frozen-for", "",
		"keep the machine and order of what was to start within this `time` from now: a number, "+
			"or with a clock such as 8h or 2d")
	f.flags.Float64Var(&f.moveCost, "move-cost", 0,
		"the `gain` in the first objective for which one operation may move")
}

func (f *presentFlags) addTo(cmd *cobra.Command) {
	f.flags.addTo(cmd)
	completes(cmd, "unreported", sweep.UnreportedValues())
}

func (f *presentFlags) apply(spec *v1alpha1.ScheduleProblemSpec) (err error) {
	if f.now != "" {
		spec.Replan = cmp.Or(spec.Replan, &v1alpha1.Replan{})
		spec.Replan.Now = parseInstant(f.now)
	}
	for _, name := range []string{"frozen-for", "move-cost", "unreported"} {
		if f.flags.Changed(name) && spec.Replan == nil {
			return usageError(fmt.Errorf("--%s needs --now and an earlier plan", name))
		}
	}
	if f.flags.Changed("unreported") {
		spec.Replan.Unreported = v1alpha1.Unreported(f.unreported)
		if !slices.Contains(sweep.UnreportedValues(), spec.Replan.Unreported) {
			return usageError(fmt.Errorf("--unreported: %q is none of %s", f.unreported,
				listed(sweep.UnreportedValues())))
		}
	}
	if f.flags.Changed("move-cost") {
		if spec.Replan.MoveCost = f.moveCost; !(f.moveCost >= 0) || math.IsInf(f.moveCost, 0) {
			return usageError(fmt.Errorf("--move-cost: %v is not a number from 0 up", f.moveCost))
		}
	}
	if f.flags.Changed("frozen-for") {
		if spec.Replan.FrozenFor, err = parseLength(f.frozenFor, spec.Instance.Clock); err != nil {
			return usageError(fmt.Errorf("--frozen-for: %w", err))
		}
	}
	return nil
}

// parseInstant leaves the present as a word, for whoever solves to put the instant in its place.
func parseInstant(text string) v1alpha1.Instant {
	if strings.EqualFold(text, "now") || strings.EqualFold(text, v1alpha1.NowLatest) {
		return v1alpha1.Instant{Date: v1alpha1.NowLatest}
	}
	if number, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(number) && !math.IsInf(number, 0) {
		return v1alpha1.Instant{Number: number}
	}
	return v1alpha1.Instant{Date: text}
}

// parseLength reads a time in the instance's unit, or with a clock one such as 1h30m or 2d.
func parseLength(text string, clock *v1alpha1.Clock) (float64, error) {
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err == nil && number >= 0 && digits == text {
		return number, nil
	}
	length := time.Duration(number * float64(dates.UnitLength(text[len(digits):])))
	if length == 0 {
		length, err = time.ParseDuration(text)
	}
	switch {
	case err != nil || length < 0:
		return 0, fmt.Errorf("%q is not a time such as 480, 8h or 2d", text)
	case clock == nil:
		return 0, fmt.Errorf("%q needs an instance with a clock: give a number in the instance's unit", text)
	}
	return length.Round(time.Second).Seconds() / cmp.Or(dates.UnitLength(clock.Unit), time.Minute).Seconds(), nil
}

// replanFlags name the earlier plan too.
type replanFlags struct {
	presentFlags
	earlier string
	// keepOrder is a flag of solve alone.
	keepOrder bool
}

func (f *replanFlags) register(cmd *cobra.Command) {
	f.define()
	f.flags.StringVar(&f.earlier, "replan", "",
		"an earlier `RESULT`, such as plan.xlsx: what has started stays, and as little else as possible moves")
	f.addTo(cmd)
}

// read completes the spec, and returns the earlier result if there is one.
func (f *replanFlags) read(spec *v1alpha1.ScheduleProblemSpec) (*v1alpha1.ScheduleProblemStatus, error) {
	typedNow := f.now != "" && parseInstant(f.now).Date != v1alpha1.NowLatest
	if typedNow && f.earlier == "" && spec.Replan == nil && !reportsProgress(&spec.Instance) {
		return nil, usageError(errors.New("--now needs --replan with the earlier result, or an instance with actuals"))
	}
	if err := f.apply(spec); err != nil || f.earlier == "" {
		return nil, err
	}
	if spec.Replan == nil && !f.keepOrder {
		return nil, usageError(errors.New("--replan needs --now, to tell what has started"))
	}
	return readResult(f.earlier)
}

// reportsProgress reports whether an instance says of any operation whether it has started.
func reportsProgress(instance *v1alpha1.Instance) bool {
	return slices.ContainsFunc(instance.Jobs, func(job v1alpha1.Job) bool {
		return slices.ContainsFunc(job.Operations, func(op v1alpha1.Operation) bool { return op.Actual != nil })
	})
}
