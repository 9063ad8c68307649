package main

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"k8s.io/apimachinery/pkg/util/intstr"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/cluster"
)

const revisionPrefix = "revision:"

var countOrShare = regexp.MustCompile(`^([0-9]{1,9}|(100|[0-9]{1,2})%)$`)

// pastFlags say what a submitted problem makes of its earlier plans.
type pastFlags struct {
	flags        flagGroup
	earlier      string
	afresh       bool
	maxVanished  string
	historyLimit int32
}

func (f *pastFlags) register(flags flagGroup) {
	f.flags = flags
	flags.StringVar(&f.earlier, "replan", "",
		"the plan to continue: a `RESULT` such as plan.xlsx, or revision:N (default the problem's last)")
	flags.BoolVar(&f.afresh, "afresh", false, "plan without a past, though the problem has replanned before")
	flags.StringVar(&f.maxVanished, "max-vanished", "",
		"refuse an input that lacks over this `count` or share, such as 25%, of the earlier plan's unfinished work")
	flags.Int32Var(&f.historyLimit, "history-limit", 0, "the `number` of plans to keep besides the last (default 3)")
}

func (f *pastFlags) apply(submission *cluster.Submission) (err error) {
	spec := &submission.Problem.Spec
	if f.flags.Changed("history-limit") {
		spec.HistoryLimit = &f.historyLimit
	}
	if f.flags.Changed("max-vanished") {
		if !countOrShare.MatchString(f.maxVanished) {
			return usageError(fmt.Errorf("--max-vanished: %q is not a count, or a share such as 25%%", f.maxVanished))
		}
		spec.Guard = &v1alpha1.Guard{MaxVanished: new(intstr.Parse(f.maxVanished))}
	}

	number, isRevision := strings.CutPrefix(f.earlier, revisionPrefix)
	switch {
	case f.afresh && (f.earlier != "" || f.flags.Changed("now")):
		return usageError(errors.New("--afresh plans without a past, so it takes neither --replan nor --now"))
	case f.afresh:
		submission.Afresh, spec.Replan = true, nil
	case f.earlier == "":
	case spec.Replan == nil:
		return usageError(errors.New("--replan needs --now, to tell what has started"))
	case isRevision:
		revision, err := strconv.ParseInt(number, 10, 32)
		if err != nil || revision < 1 {
			return usageError(fmt.Errorf("--replan: %q is not a revision, such as revision:3", f.earlier))
		}
		spec.Replan.From = &v1alpha1.PlanSource{Revision: int32(revision)}
	default:
		submission.Earlier, err = readResult(f.earlier)
	}
	return err
}
