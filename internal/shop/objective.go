package shop

// Objective is a quantity to minimise.
type Objective int

// The objectives.
const (
	Makespan Objective = iota
	WeightedTardiness
	TotalFlowTime
	TotalSetupTime
	TotalWorkload
	MaxWorkload
	ObjectiveCount
)

var objectiveNames = [ObjectiveCount]string{
	"makespan", "weightedTardiness", "totalFlowTime", "totalSetupTime", "totalWorkload", "maxWorkload",
}

// String returns the name that manifests and results use.
func (o Objective) String() string { return objectiveNames[o] }

// Values holds a value for each objective, in ticks; weighted tardiness is in ticks times Job.Weight.
type Values [ObjectiveCount]int64

// Measure returns a schedule's value in every objective.
func (p *Problem) Measure(s *Schedule) Values {
	var v Values
	for i := range p.Jobs {
		job := &p.Jobs[i]
		end := s.End[job.Last]
		v[Makespan] = max(v[Makespan], end)
		if end >= Never {
			// An operation missed the last stretch long enough for it. Sums of such ends would overflow.
			return Values{Never, Never, Never, Never, Never, Never}
		}
		v[WeightedTardiness] += job.Weight * max(0, end-job.Due)
		v[TotalFlowTime] += end - job.Release
	}
	loads := make([]Time, len(p.Machines))
	last := p.emptyMachines()
	for _, op := range s.Order {
		option := p.Option(s, op)
		loads[option.Machine] += option.Duration
		v[TotalSetupTime] += p.Setup(option.Machine, last[option.Machine], op)
		last[option.Machine] = op
	}
	for _, load := range loads {
		v[TotalWorkload] += load
		v[MaxWorkload] = max(v[MaxWorkload], load)
	}
	return v
}

// ObjectiveScale returns the value that stands for the user's 1 in an objective.
func (p *Problem) ObjectiveScale(o Objective) int64 {
	if o == WeightedTardiness {
		return p.Scale * p.WeightScale
	}
	return p.Scale
}

// ObjectiveUnits converts an objective's value to the user's unit.
func (p *Problem) ObjectiveUnits(o Objective, value int64) float64 {
	return float64(value) / float64(p.ObjectiveScale(o))
}
