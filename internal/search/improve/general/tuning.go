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

	farthest                       = 24
	longestBlock                   = 8
	optionDraws                    = 3
	shortestLeap, longestLeap      = 0.4, 64
	rechooseShare                  = 0.7
	drawingEffort                  = 8
	learningPeriod, learningMemory = 4096, 0.9
	likelyReturns                  = 6
	//                                     = 6
	rareCalendar                                                    = 3
	paidChangeovers                                                 = 0.25
	pathPerMachine, pathPerJob                                      = 1.25, 1.9
	movedUnit                                                       = 0.5
	lateJobsUnit                                                    = 0.5
	highestPenalty                                                  = 1e5
	penaltyGrowth, penaltyDecay                                     = 1.5, 1.25
	frontPenaltyGrowth, frontPenaltyRange                           = 1.1, 3
	leastSideWeight, mostSideWeight                                 = 0.02, 0.3
	cappedWeight                                                    = 0.125
	savingForMaxWorkload                                            = 0.25
	compactness                                                     = 0.125
	guideRange                                                      = 1.5
	reassignedSurcharge                                             = 0.25
	lateStep, movedStep                                             = 0.3, 0.7
	leastTickTemperature                                            = 0.15
	coolestSettling, hottestSettling, lastSettling                  = 0.2, 0.7, 0.12
	coolestPriced, hottestPriced, lastPriced                        = 0.7, 4.0, 0.2
	smoothingEnds                                                   = 0.9
	firstTemperature, lastTemperature, temperatureRange             = 0.3, 0.08, 1000.0
	mendingPatience, mendingShare, tinyMendingShare, mendingCooling = 0.15, 0.1, 0.3, 8
	freshPeriod                                                     = 4
	parameterTrials                                                 = 60
)

var (
	mostAdaptation        = tune("ADAPT", 3)
	firstViolationPrice   = tune("VIOL", 4)
	savingForMaximum      = tune("SAVEMAX", 3)
	savingForSum          = tune("SAVESUM", 1)
	savingBeforeBreaks    = tune("SAVEBRK", 2.5)
	edgeSoftness          = tune("SOFT", 0.4)
	otherResourcesShare   = tune("ORES", 3)
	otherOptionsShare     = tune("OOPT", 0.3)
	founderShare          = tune("T0", 0.06)
	lastShare             = tune("T1", 0.01)
	coolestRestart        = tune("TR0", 0.02)
	seededShare           = tune("TS", 0.03)
	seededCooling         = tune("TSC", 5)
	offPathShare          = tune("OFF", 0.1)
	firstWidth            = tune("W0", 30)
	lastWidth             = tune("W1", 5)
	nearLookback          = int32(tune("LOOK", 3))
	exactPeriod           = int(tune("EXACT", 32))
	wholeShop             = int(tune("WHOLE", 1000))
	shortestWindow        = int(tune("WIN", 150))
	windowPerMachine      = int(tune("WINM", 4))
	windowTrials          = int(tune("WINT", 5))
	orderShare            = tune("OSHARE", 0.2)
	orderTemperature      = tune("OT", 0.04)
	trialsPerPair         = tune("TPP", 20)
	ampleTrials           = int(tune("AMPLE", 300))
	turnPeriod            = int(tune("TURN", 12))
	settleRechoice        = int(tune("SETTLE", 1))
	usualWorkWeight       = int64(tune("WW", 4))
	movesPerOrder         = tune("MPO", 3)
	notableShare          = tune("NOTE", 2)
	windowCoolness        = tune("WCOOL", 3)
	mostLooks             = int32(tune("LOOKS", 8))
	meanForMaximum        = tune("MEAN", 0.125)
	orderPenalty          = 100.0
	highestViolationPrice = tune("HVP", 16)
	trialRetreats         = int(tune("RETR", 12))
	debug                 = tune("DEBUG", 0) > 0
)
