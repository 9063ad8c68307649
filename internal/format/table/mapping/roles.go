package mapping

import (
	"slices"
	"strings"
)

// Role is what a column means.
type Role string

// The roles in tables of operations and of orders.
const (
	Job         Role = "job"
	Part        Role = "part"
	Step        Role = "step"
	Operation   Role = "operation"
	Machine     Role = "machine"
	Alternative Role = "alternative"
	Outside     Role = "outside"
	Count       Role = "count"
	Route       Role = "route"
	Branch      Role = "branch"
	Assembly    Role = "assembly"

	Duration Role = "duration"
	PerPiece Role = "time-per-piece"
	Rate     Role = "rate"
	Setup    Role = "setup"
	Teardown Role = "teardown"
	LeadTime Role = "lead-time"
	Unit     Role = "unit"

	Quantity     Role = "quantity"
	BaseQuantity Role = "base-quantity"
	BatchSize    Role = "batch-size"
	DoneQuantity Role = "done-quantity"
	OpenQuantity Role = "open-quantity"
	Status       Role = "status"
	Done         Role = "done"
	Active       Role = "active"
	Progress     Role = "progress"

	Release          Role = "release"
	OperationRelease Role = "operation-release"
	Due              Role = "due"
	Deadline         Role = "hard-deadline"
	Weight           Role = "weight"
	Priority         Role = "priority"
	After            Role = "after"
	Before           Role = "before"

	Family        Role = "family"
	Lag           Role = "lag"
	MaxWait       Role = "max-wait"
	Uninterrupted Role = "uninterrupted"
	Needs         Role = "needs"
	SetupNeeds    Role = "setup-needs"
	Tool          Role = "tool"
	Size          Role = "size"
	Transfer      Role = "transfer"
	Overlap       Role = "overlap"
	HoldsMachine  Role = "holds-machine"
	TakesMachine  Role = "takes-machine"
	Handover      Role = "handover"

	ActualStart   Role = "actual-start"
	ActualEnd     Role = "actual-end"
	Remaining     Role = "remaining"
	ActualMachine Role = "actual-machine"

	Label  Role = "label"
	Ignore Role = "ignore"
)

// Roles that a layout gives, and no title.
const (
	Weekday Role = "weekday"
)

// ColumnRoles lists the roles that a user can give to a column.
func ColumnRoles() []string {
	var roles []string
	for _, entry := range slices.Concat(operationWords, sheetVocabularies()) {
		if !slices.Contains(roles, string(entry.role)) {
			roles = append(roles, string(entry.role))
		}
	}
	return append(roles, string(Label), string(Ignore))
}

// isLength reports whether the role's cells are lengths of time.
func (r Role) isLength() bool {
	return slices.Contains([]Role{Duration, PerPiece, Rate, Setup, Teardown, LeadTime, Lag, MaxWait, Remaining}, r)
}

// IsInstant reports whether the role's cells may be dates.
func (r Role) IsInstant() bool {
	return slices.Contains([]Role{Release, OperationRelease, Due, Deadline, ActualStart, ActualEnd, Days, Date,
		LastDate, Start, End}, r)
}

// isAmount reports whether the role's cells are plain numbers.
func (r Role) isAmount() bool {
	return slices.Contains([]Role{
		Quantity, BaseQuantity, BatchSize, DoneQuantity, OpenQuantity, Progress, Weight, Priority, Size, Transfer,
		Overlap,
		BatchCapacity, Efficiency,
	}, r)
}

// vocabulary gives the names of each role, best first, in lower case and without spaces.
type vocabulary []roleNames

type roleNames struct {
	role  Role
	names wordList
}

type wordList []string

func words(text string) wordList { return strings.Fields(text) }

func names(r Role, text string) roleNames { return roleNames{r, words(text)} }

func (w wordList) has(word string) bool { return slices.Contains(w, word) }

// hasAny reports whether one of the words is listed.
func (w wordList) hasAny(words []string) bool { return slices.ContainsFunc(words, w.has) }

// occursIn reports whether a listed word is part of text.
func (w wordList) occursIn(text string) bool {
	return slices.ContainsFunc(w, func(word string) bool { return strings.Contains(text, word) })
}
