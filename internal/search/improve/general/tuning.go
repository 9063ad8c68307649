package general

// The search's tuning constants. Units of temperature and of price are those of type units.

// Sizes, in operations.
const (
	// tinyShop is the most for which the list keeps any order, and every trial is placed to the end.
	tinyShop = 24
	// wholeShop is the most that are searched without windows.
	wholeShop = 1000
	// A window has shortestWindow operations, or windowPerMachine for each machine if that is more.
	shortestWindow, windowPerMachine = 150, 4
	// farthest bounds how far a move looks along a machine, a job or the list, and longestBlock what moves together.
	farthest, longestBlock = 24, 8
	// nearLookback is how many of a machine's last bookings an operation that no move touches may go before.
	nearLookback = 3
)

// Effort, in trials.
const (
	// A full search has trialsPerPair for the square of the operations. An offspring's is offspringHaste times shorter,
	// and one that stays near the earlier plan pricedHaste times.
	trialsPerPair, offspringHaste, pricedHaste = 20, 3, 30
	// The shortest useful search has as many for each operation as there are operations, within these limits.
	fewestTrials, mostTrials = 40, 300
	// mostCountedTrials bounds that where generations are counted.
	mostCountedTrials = 5000
	// ampleTrials for each operation let a search recover from any heat. One with fewer starts cooler.
	ampleTrials = 300
	// windowTrials is for each operation of a window, at each visit.
	windowTrials = 5
	// One in exactPeriod is placed to the end whatever the estimate, which cannot see a job slip in before a break.
	exactPeriod = 32
	// A search that can run backwards turns round turnsPerRound times in twice as many trials as there are operations.
	turnsPerRound = 12
	// Without machines, justifyingPopulation members each get justifyingTrials for a hundred operations.
	justifyingPopulation, justifyingTrials = 16, 40
	// A repair places a long list up to deadlineRepairs times. Each time a job that misses its deadline goes earlier by
	// as much, and by hasteMargin mean operations.
	deadlineRepairs, hasteMargin = 8, 4
	// trialRetreats is the most retreats for one placement of a trial.
	trialRetreats = 12
	// A trial takes about trialSeconds, and operationSeconds more for each operation. These only size the population
	// and a counted generation: the clock paces each search.
	trialSeconds, operationSeconds = 1e-6, 1e-8
)

// Heat, as the share of the moves for the worse that is kept.
const (
	// A new schedule cools from founderShare to lastShare, and one that is good already from coolestRestart at least.
	founderShare, lastShare, coolestRestart = 0.06, 0.01, 0.02
	// A seed starts at seededShare, and cools by the factor seededCooling.
	seededShare, seededCooling = 0.03, 5
	// windowCoolness divides all of those in a shop with windows, where each operation gets few trials.
	windowCoolness = 3
	// A search that keeps no limits by the age mendingPatience cools from mendingShare, in a tiny shop from
	// tinyMendingShare, by the factor mendingCooling.
	mendingPatience, mendingShare, tinyMendingShare, mendingCooling = 0.15, 0.1, 0.3, 8
	// The sequence of the orders cools from sequenceShare by the factor sequenceCooling.
	sequenceShare, sequenceCooling = 0.04, 8
)

// Temperatures.
const (
	// A thermostat starts at firstTemperature, and stays within the factor temperatureRange of it. A search without one
	// starts near that, and ends at lastTemperature.
	firstTemperature, temperatureRange, lastTemperature = 0.3, 1000.0, 0.08
	// leastTickTemperature is the last in ticks of the objective. Any colder, and no move that loses one would be kept.
	leastTickTemperature = 0.15
	// Moved operations are counted at these.
	coolestSettling, hottestSettling, lastSettling = 0.2, 0.7, 0.12
	// Where a move has a price, temperatures are these multiples of it, but one in freshPeriod searches is hot.
	coolestPriced, hottestPriced, lastPriced, freshPeriod = 0.7, 4.0, 0.2, 4
)

// The coarse search.
const (
	// orderShare is its part of a search that starts from nothing. That is longOrderShare in a shop with windows, where
	// moves of single operations gain little for their time.
	orderShare, longOrderShare = 0.2, 0.5
	// It tries parameterTrials rules. It then anneals the sequence if the time holds movesPerOrder for each order, for
	// up to mostOrderMoves for each pair of orders.
	parameterTrials, movesPerOrder, mostOrderMoves = 60, 3, 30
	// placementsPerTrial converts its effort to trials.
	placementsPerTrial = 30
	// mostLooks is how often an operation that finds its resources busy lets others have the machine.
	mostLooks = 8
	// orderPenalty multiplies the price of a broken limit there, and meanForMaximum weighs the mean beside a maximum.
	orderPenalty, meanForMaximum = 100, 0.125
)

// Moves.
const (
	// offPathShare is the chance that an operation on no critical path is picked. In a window, one is sure to be picked
	// if its slope is notableShare times a machine's even share of all slopes.
	offPathShare, notableShare = 0.1, 2
	// optionDraws is the most options drawn, of which the quickest is taken.
	optionDraws = 3
	// A job moves by shortestLeap to longestLeap mean operations' times, and with rechooseShare takes any options.
	shortestLeap, longestLeap, rechooseShare = 0.4, 64, 0.7
	// Against 1 trial whose delayed operations keep their choices, so many let them take other resources or options.
	otherResourcesShare, otherOptionsShare = 3, 0.3
	// A move's share changes by at most the factor mostAdaptation, every learningPeriod trials, each of which keeps
	// learningMemory of what was learnt. Drawing a move counts as drawingEffort placements.
	mostAdaptation, learningPeriod, learningMemory, drawingEffort = 3.0, 4096, 0.9, 8
	// usualWorkWeight is the timetable's WorkWeight.
	usualWorkWeight = 4
	// likelyReturns is the number of moved operations that a move may yet bring back to their old starts, unforeseen.
	likelyReturns = 6
	// edgeSoftness is the delay, in mean operations' times, that doubles a price at a window's edge.
	edgeSoftness = 0.4
)

// Units.
const (
	// paidChangeovers is the share of the changeovers that a good schedule still has.
	paidChangeovers = 0.25
	// A delay passes on to a share of the jobs of about pathPerMachine / machines + pathPerJob / jobs.
	pathPerMachine, pathPerJob = 1.25, 1.9
	// movedUnit is the unit of the moved operations, and lateJobsUnit that of the late jobs in mean weights.
	movedUnit, lateJobsUnit = 0.5, 0.5
	// A calendar that fewer than one in rareCalendar operations follow is not the search's clock.
	rareCalendar = 3
)

// Prices.
const (
	// A tick past a hard limit costs firstViolationPrice, and up to highestViolationPrice times that while any is
	// missed.
	firstViolationPrice, highestViolationPrice = 4, 16
	// A penalty grows by penaltyGrowth while its ceiling is broken, up to highestPenalty times the usual, and shrinks
	// by penaltyDecay while it is kept.
	penaltyGrowth, highestPenalty, penaltyDecay = 1.5, 1e5, 1.25
	// On a front it grows by frontPenaltyGrowth within the factor frontPenaltyRange, so that the search swings about
	// the corner of its region. The objectives that are not minimised weigh from leastSideWeight to mostSideWeight, and
	// one that its ceiling pushes down cappedWeight.
	frontPenaltyGrowth, frontPenaltyRange         = 1.1, 3
	leastSideWeight, mostSideWeight, cappedWeight = 0.02, 0.3, 0.125
	// A tick saved on a machine is worth these: beside a maximum, divided by the machines; beside a sum, without and
	// with breaks; and beside the greatest workload. Each search varies them by up to the factor guideRange.
	savingForMaximum, savingForSum, savingBeforeBreaks, savingForMaxWorkload, guideRange = 3.0, 1.0, 2.5, 0.25, 1.5
	// Objectives that ignore time would leave the plan ever more stretched without this weight on the mean flow time.
	compactness = 0.125
	// A late job and a moved operation pay these shares of their price at once, and the rest by degrees. One on another
	// machine pays reassignedSurcharge more.
	lateStep, movedStep, reassignedSurcharge = 0.3, 0.7, 0.25
	// The smoothing of breaks narrows from firstWidth to lastWidth mean operations' times, until the age smoothingEnds.
	firstWidth, lastWidth, smoothingEnds = 30.0, 5.0, 0.9
)
