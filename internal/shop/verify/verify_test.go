package verify_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// builtSchedule returns a feasible schedule in which nothing can start earlier. It drops pins that are hard to keep by chance.
func builtSchedule(seed uint64) (*shop.Problem, *shop.Schedule) {
	p := shoptest.Random(seed, shoptest.Shape{Jobs: 5, Machines: 3, Ops: 16, Features: shoptest.All})
	var built *shop.Schedule
	for try := seed; built == nil || p.PinDelay(built) > 0; try++ {
		if built = shoptest.RandomSchedule(p, try); try > seed+50 {
			for op := range p.Ops {
				p.Ops[op].Pin = shop.Unpinned
			}
		}
	}
	return p, built
}

func TestVerifyAcceptsWhatSlotBuildsAndNothingEarlier(t *testing.T) {
	for seed := range uint64(300) {
		p, built := builtSchedule(seed)
		if err := verify.Schedule(p, built); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if makespan := objective.Measure(p, built)[objective.Makespan]; makespan > p.Horizon() {
			t.Fatalf("seed %d: the makespan %d is past the horizon %d", seed, makespan, p.Horizon())
		}
		for op := range int32(len(p.Ops)) {
			option := p.Option(built, op)
			refuse := func(start, end shop.Time) {
				s := built.Clone()
				if s.Start[op], s.End[op] = start, end; verify.Schedule(p, s) == nil {
					t.Fatalf("seed %d: %s passes from %d to %d", seed, p.Label(op), start, end)
				}
			}
			for start := max(0, built.Start[op]-30); start < built.Start[op]; start++ {
				refuse(start, p.Machines[option.Machine].Calendar.Advance(start, option.Duration))
			}
			for _, shift := range []shop.Time{-1, 1, 24} {
				refuse(built.Start[op], built.End[op]+shift)
				refuse(built.Start[op]+shift, built.End[op])
			}
		}
	}
}

func TestVerifyRefusesMalformedSchedules(t *testing.T) {
	for seed := range uint64(200) {
		p, built := builtSchedule(seed)
		op := rand.New(rand.NewPCG(seed, 0)).IntN(len(p.Ops) - 1)
		for name, spoil := range map[string]func(*shop.Schedule){
			"short order":     func(s *shop.Schedule) { s.Order = s.Order[1:] },
			"no ends":         func(s *shop.Schedule) { s.End = nil },
			"long choices":    func(s *shop.Schedule) { s.Choice = append(s.Choice, 0) },
			"listed twice":    func(s *shop.Schedule) { s.Order[op] = s.Order[op+1] },
			"negative index":  func(s *shop.Schedule) { s.Order[op] = -1 },
			"large index":     func(s *shop.Schedule) { s.Order[op] = int32(len(p.Ops)) },
			"negative choice": func(s *shop.Schedule) { s.Choice[op] = -1 },
			"large choice":    func(s *shop.Schedule) { s.Choice[op] = int32(len(p.Ops[op].Options)) },
			"reversed order":  func(s *shop.Schedule) { slices.Reverse(s.Order) },
			"least start":     func(s *shop.Schedule) { s.Start[op] = math.MinInt64 },
			"greatest end":    func(s *shop.Schedule) { s.End[op] = math.MaxInt64 },
			"last instant":    func(s *shop.Schedule) { s.End[op] = p.LastInstant() },
		} {
			s := built.Clone()
			if spoil(s); verify.Schedule(p, s) == nil {
				t.Errorf("seed %d: %s passes", seed, name)
			}
		}
	}
}

func TestVerifyNamesTheFault(t *testing.T) {
	type times = []shop.Time
	for want, test := range map[string]struct {
		start, end times
		order      []int32
	}{
		`job "a", operation "cut": starts at 0, before the job's release at 0.5`:       {start: times{0, 8, 24, 24}, end: times{4, 12, 24, 26}},
		`"face": starts at 4, within the lag of 1.5 after job "a", operation "cut"`:    {start: times{2, 8, 24, 24}, end: times{6, 12, 24, 26}},
		`on machine "mill", which leaves 1 for the setup of 2 from "steel" to "brass"`: {start: times{1, 8, 14, 24}, end: times{5, 12, 14, 26}},
		`"mark": starts at 10, when machine "mill" does not work`:                      {start: times{1, 8, 20, 24}, end: times{5, 12, 20, 26}},
		`"fit": starts at 12.5, but is pinned to 12`:                                   {start: times{1, 8, 24, 25}, end: times{5, 12, 24, 27}},
		`from 4 to 6.5, which does not match its duration of 2 on machine "mill"`:      {start: times{1, 8, 24, 24}, end: times{5, 13, 24, 26}},
		`"face": is uninterrupted, but machine "mill" pauses`:                          {start: times{1, 18, 24, 24}, end: times{5, 24, 24, 26}},
		`"fit": takes its turn before job "b", operation "mark"`:                       {times{1, 8, 24, 24}, times{5, 12, 24, 26}, []int32{0, 1, 3, 2}},
		`"face": starts at 4 on machine "mill", which job "b", operation "mark" has`:   {times{1, 8, 9, 24}, times{5, 12, 9, 26}, []int32{0, 2, 1, 3}},
	} {
		saw := func(d shop.Time) []shop.Option { return []shop.Option{{Duration: d}} }
		mill := func(d shop.Time) []shop.Option { return []shop.Option{{Machine: 1, Duration: d}} }
		p := &shop.Problem{
			Scale: 2, Families: []string{"steel", "brass"},
			Machines: []shop.Machine{{Name: "saw"}, {
				Name: "mill", InitialFamily: shop.None, Calendar: calendar.New(0, []shop.Span{{Start: 20, End: 22}}),
				Setups: shop.NewSetups(2, []shop.Changeover{{From: 0, To: 1, Duration: 4}}),
			}},
			Jobs: []shop.Job{{Name: "a", Last: 1, Release: 1}, {Name: "b", First: 2, Last: 3}},
			Ops: []shop.Operation{
				{Name: "cut", Options: saw(4), Lag: 3, Pin: shop.Unpinned},
				{Name: "face", Options: mill(4), Uninterrupted: true, Pin: shop.Unpinned},
				{Name: "mark", Job: 1, Options: mill(0), Family: 1, Pin: shop.Unpinned},
				{Name: "fit", Job: 1, Options: saw(2), Pin: 24},
			},
		}
		if test.order == nil {
			test.order = []int32{0, 1, 2, 3}
		}
		err := verify.Schedule(p, &shop.Schedule{Order: test.order, Choice: make([]int32, 4), Start: test.start, End: test.end})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func BenchmarkVerify(b *testing.B) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 1000, Machines: 100, Ops: 1_000_000})
	s := shoptest.RandomSchedule(p, 1)
	for b.Loop() {
		if err := verify.Schedule(p, s); err != nil {
			b.Fatal(err)
		}
	}
}
