package general

import (
	"os"
	"strconv"
)

func tune(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return value
}

const (
	tinyShop = 24

	farthest                                       = 24
	longestBlock                                   = 8
	optionDraws                                    = 3
	shortestLeap, longestLeap                      = 0.4, 64
	rechooseShare                                  = 0.7
	drawingEffort                                  = 8
	learningPeriod, learningMemory                 = 4096, 0.9
	likelyReturns                                  = 6
	mostRetreatWork                                = 6
	rareCalendar                                   = 3
	paidChangeovers                                = 0.25
	pathPerMachine, pathPerJob                     = 1.25, 1.9
	movedUnit                                      = 0.5
	lateJobsUnit                                   = 0.5
	highestPenalty                                 = 1e5
	penaltyGrowth, penaltyDecay                    = 1.5, 1.25
	frontPenaltyGrowth, frontPenaltyRange          = 1.1, 3
	leastSideWeight, mostSideWeight                = 0.02, 0.3
	cappedWeight                                   = 0.125
	savingForMaxWorkload                           = 0.25
	compactness                                    = 0.125
	guideRange                                     = 1.5
	reassignedSurcharge                            = 0.25
	lateStep, movedStep                            = 0.3, 0.7
	leastTickTemperature                           = 0.15
	coolestSettling, hottestSettling, lastSettling = 0.2, 0.7, 0.12
	coolestPriced, hottestPriced, lastPriced       = 0.7, 4.0, 0.2
	smoothingEnds                                  = 0.9
	freshPeriod                                    = 4
	parameterTrials                                = 60
)

var (
	mostAdaptation      = tune("ADAPT", 3)
	firstViolationPrice = tune("VIOL", 4)
	savingForMaximum    = tune("SAVEMAX", 3)
	savingForSum        = tune("SAVESUM", 1)
	savingBeforeBreaks  = tune("SAVEBRK", 2.5)
	edgeSoftness        = tune("SOFT", 0.5)
	otherResourcesShare = tune("ORES", 3)
	otherOptionsShare   = tune("OOPT", 0.3)
	founderTemperature  = tune("T0", 0.65)
	lastTemperature     = tune("T1", 0.08)
	coolestRestart      = tune("TR0", 0.15)
	hottestRestart      = tune("TR1", 0.5)
	seededTemperature   = tune("TS", 0.15)
	offPathShare        = tune("OFF", 0.15)
	firstWidth          = tune("W0", 30)
	lastWidth           = tune("W1", 5)
	nearLookback        = int32(tune("LOOK", 3))
	exactPeriod         = int(tune("EXACT", 32))
	wholeShop           = int(tune("WHOLE", 1000))
	windowSize          = int(tune("WIN", 300))
	windowPerMachine    = int(tune("WINM", 5))
	windowTrials        = int(tune("WINT", 3))
	orderShare          = tune("OSHARE", 0.2)
	orderTemperature    = tune("OT", 1)
	trialsPerPair       = tune("TPP", 20)
	ampleTrials         = int(tune("AMPLE", 1000))
	turnPeriod          = int(tune("TURN", 1))
	settleRechoice      = int(tune("SETTLE", 1))
	usualWorkWeight     = int64(tune("WW", 4))
	debug               = tune("DEBUG", 0) > 0
)
