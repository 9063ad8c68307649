package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// machineSheet is a kind of optional sheet that describes machines.
type machineSheet struct {
	names    []string // one of which the sheet's name contains
	words    vocabulary
	required []role
	readRow  func(*shopReader, *table, *row) error
}

var (
	startWords = names(roleStart, "start from begin starttime startdate shiftstart downfrom von beginn")
	endWords   = names(roleEnd, "end to until finish stop endtime enddate shiftend downuntil bis ende")

	setupSheet = machineSheet{
		names: []string{"setup", "changeover", "rüst"},
		words: vocabulary{
			machineWords,
			names(roleFrom, "from fromfamily familyfrom previous previousfamily von"),
			names(roleTo, "to tofamily familyto next nextfamily nach"),
			{roleDuration, append(strings.Fields("setup setuptime setupduration changeover changeovertime rüstzeit"), durationWords.names...)},
		},
		required: []role{roleFrom, roleTo, roleDuration},
	}

	machineSheets = []machineSheet{
		{
			names:    []string{"shift", "workinghours", "calendar", "schicht"},
			words:    vocabulary{machineWords, names(roleDays, "days day weekdays weekday dayofweek workdays tage"), startWords, endWords},
			required: []role{roleStart, roleEnd},
			readRow:  (*shopReader).readShift,
		},
		{
			names:    []string{"downtime", "maintenance", "breakdown", "outage", "unavailab", "wartung"},
			words:    vocabulary{machineWords, startWords, endWords},
			required: []role{roleMachine, roleStart, roleEnd},
			readRow:  (*shopReader).readDowntime,
		},
		{
			names:    []string{"holiday", "feiertag"},
			words:    vocabulary{machineWords, names(roleDays, "date day holiday holidays datum")},
			required: []role{roleDays},
			readRow:  (*shopReader).readHoliday,
		},
		{
			names: []string{"machines", "resources", "workcent", "maschinen"},
			words: vocabulary{
				{roleMachine, append(slices.Clone(machineWords.names), "name")},
				names(roleStart, "availablefrom available freefrom"), names(roleFamily, "initialfamily currentfamily initialsetup family"),
			},
			required: []role{roleMachine},
			readRow:  (*shopReader).readMachine,
		},
	}
)

// readMachineSheets reads the optional sheets. Their names say what they hold.
func (s *shopReader) readMachineSheets() error {
	var setupSheets []*sheet
	for _, sh := range s.unread {
		at := slices.IndexFunc(machineSheets, func(kind machineSheet) bool { return sh.isNamed(kind.names...) })
		if sh.isNamed(setupSheet.names...) {
			setupSheets = append(setupSheets, sh)
		} else if at >= 0 {
			if err := s.readMachineSheet(sh, machineSheets[at]); err != nil {
				return err
			}
		}
	}
	return s.readSetupSheets(setupSheets)
}

func (s *shopReader) readMachineSheet(sh *sheet, kind machineSheet) error {
	s.markRead(sh)
	t := findTable(sh, kind.words)
	if !t.has(kind.required...) {
		s.Notef("sheet %s was not used: it needs the columns %v", input.Quote(sh.name), kind.required)
		return nil
	}
	for i := range t.body {
		if err := kind.readRow(s, t, &t.body[i]); err != nil {
			return err
		}
	}
	return s.finishTable(t)
}

func (t *table) at(want role, r *row) place { return place{t.column(want), r} }

// machinesAt returns the machines that a cell names, and none where it means all.
func (s *shopReader) machinesAt(p place) (machines []*v1alpha1.Machine, all bool) {
	names := []string{p.text()}
	if _, whole := s.machineNames.find(p.text()); !whole {
		if slices.Contains([]string{"", "*", "all", "all machines", "any", "alle"}, strings.ToLower(p.text())) {
			return nil, true
		}
		names = splitList(p.text(), ",;|")
	}
	for _, text := range names {
		name, known := s.machineNames.find(text)
		if !known {
			name, known = s.machineNames.find(input.MachineName(text))
		}
		if known {
			machines = append(machines, s.machine(name))
		} else {
			s.Notef("%sno operation uses the machine %s, so its rows were not used", p.table.prefix(), input.Quote(text))
		}
	}
	return machines, false
}

// eachMachineAt is machinesAt with all spelled out. cost is the number of values that each machine will get.
func (s *shopReader) eachMachineAt(p place, cost int) ([]*v1alpha1.Machine, error) {
	machines, all := s.machinesAt(p)
	if all {
		for _, name := range s.machineNames.order {
			machines = append(machines, s.machine(name))
		}
	}
	return machines, s.CountValues(cost * len(machines))
}

func (s *shopReader) readShift(t *table, r *row) (err error) {
	var shift v1alpha1.Shift
	if shift.Days, err = readWeekdays(t.at(roleDays, r)); err != nil {
		return err
	}
	if shift.Start, err = readTimeOfDay(t.at(roleStart, r)); err != nil {
		return err
	}
	if shift.End, err = readTimeOfDay(t.at(roleEnd, r)); err != nil {
		return err
	}
	machines, all := s.machinesAt(t.at(roleMachine, r))
	if s.hasCalendar = true; all {
		s.Shop().Shifts = append(s.Shop().Shifts, shift)
	}
	for _, machine := range machines {
		machine.Shifts = append(machine.Shifts, shift)
	}
	return s.CountValues(len(machines))
}

func readTimeOfDay(p place) (string, error) {
	text := plainDigits(p.text())
	sinceMidnight, offset, ok := parseTimeOfDay(text)
	if number, isNumber := input.ParseNumber(text); isNumber && number != float64(int(number)) && p.row.cells[p.index].kind == numberCell {
		// A time that lost its format is a fraction of a day. 6.30 might be hours or hours and minutes.
		sinceMidnight, ok = time.Duration(number*day*float64(time.Second)).Round(time.Second), number > 0 && number < 1
	}
	if !ok || offset != "" {
		return "", p.errorf("%s is not a time of day such as 06:00", input.Quote(p.text()))
	}
	seconds := int(sinceMidnight / time.Second)
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", seconds/hour, seconds/minute%60, seconds%minute), ":00"), nil
}

var weekdayPhrases = strings.NewReplacer(
	" - ", "-", " – ", "-", "–", "-", " to ", "-", " and ", ",", "weekdays", "mon-fri", "weekends", "sat-sun", "weekend", "sat-sun",
	"every day", "mon-sun", "daily", "mon-sun", "all", "mon-sun",
)

// readWeekdays spells out a list of days and ranges, such as "Mon-Thu, Sat".
func readWeekdays(p place) ([]string, error) {
	weekday := func(text string) int {
		for d := range 7 {
			if len(text) >= 2 && strings.HasPrefix(strings.ToLower(time.Weekday(d).String()), strings.TrimSuffix(text, ".")) {
				return d
			}
		}
		return -1
	}
	var days []string
	for _, part := range splitList(weekdayPhrases.Replace(strings.ToLower(p.text())), ",;|/ ") {
		from, to, _ := strings.Cut(part, "-")
		first, last := weekday(from), weekday(cmp.Or(to, from))
		if first < 0 || last < 0 {
			return nil, p.errorf("%s is not a list of weekdays such as Mon-Fri or Mon, Wed", input.Quote(p.text()))
		}
		for d := first; d <= first+(last-first+7)%7; d++ {
			if name := time.Weekday(d % 7).String()[:3]; !slices.Contains(days, name) {
				days = append(days, name)
			}
		}
	}
	return days, nil
}

func (s *shopReader) readDowntime(t *table, r *row) error {
	start, startErr := s.instant(t.at(roleStart, r))
	end, endErr := s.instant(t.at(roleEnd, r))
	machines, err := s.eachMachineAt(t.at(roleMachine, r), 2)
	if err := cmp.Or(startErr, endErr, err); err != nil {
		return err
	}
	if start == nil || end == nil {
		return t.errorf(r, "downtime needs a start and an end")
	}
	startDay := start.Date[:min(len(isoDay), len(start.Date))]
	switch {
	case start.Date == "" && end.Date == "" && end.Number < start.Number, end.Date != "" && end.Date < startDay:
		return t.at(roleEnd, r).errorf("the downtime ends before it starts")
	case end.Date != "" && end.Date == startDay: // that whole day
		midnight, err := time.Parse(isoDay, end.Date)
		if err != nil {
			return t.at(roleEnd, r).errorf("%w", err)
		}
		end.Date = midnight.AddDate(0, 0, 1).Format(isoDay)
	case len(end.Date) == len(isoDay):
		s.Notef("%sdowntime whose end has no time ends as that day begins", t.prefix())
	}
	for _, machine := range machines {
		machine.Downtime = append(machine.Downtime, v1alpha1.Period{Start: *start, End: *end})
	}
	return nil
}

func (s *shopReader) readHoliday(t *table, r *row) error {
	d, err := s.date(t.at(roleDays, r))
	if err != nil {
		return err
	}
	machines, all := s.machinesAt(t.at(roleMachine, r))
	if s.hasCalendar = true; all {
		s.Shop().Holidays = append(s.Shop().Holidays, d.time.Format(isoDay))
	}
	for _, machine := range machines {
		machine.Holidays = append(machine.Holidays, d.time.Format(isoDay))
	}
	return s.CountValues(len(machines))
}

func (s *shopReader) readMachine(t *table, r *row) error {
	from, err := s.instant(t.at(roleStart, r))
	if err != nil {
		return err
	}
	machines, err := s.eachMachineAt(t.at(roleMachine, r), 1)
	for _, machine := range machines {
		machine.AvailableFrom = cmp.Or(from, machine.AvailableFrom)
		machine.InitialFamily = cmp.Or(s.intern(&s.families, t.at(roleFamily, r).text()), machine.InitialFamily)
	}
	return err
}
