package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// role is what a column means.
type role string

const (
	roleJob           role = "job"
	roleOperation     role = "operation"
	roleStep          role = "step"
	roleMachine       role = "machine"
	roleDuration      role = "duration"
	rolePerPiece      role = "time-per-piece"
	roleQuantity      role = "quantity"
	roleRelease       role = "release"
	roleDue           role = "due"
	roleWeight        role = "weight"
	roleFamily        role = "family"
	roleAfter         role = "after"
	roleLag           role = "lag"
	roleUninterrupted role = "uninterrupted"
	roleIgnore        role = "ignore"

	roleDays  role = "days"
	roleStart role = "start"
	roleEnd   role = "end"
	roleFrom  role = "from"
	roleTo    role = "to"
)

// ColumnRoles lists the roles that Options.Columns can give to a column.
func ColumnRoles() []string {
	var roles []string
	for _, entry := range operationWords {
		roles = append(roles, string(entry.role))
	}
	return append(roles, string(roleIgnore))
}

// vocabulary gives the names of each role, best first, in lower case and without spaces.
type vocabulary []roleNames

type roleNames struct {
	role  role
	names []string
}

func names(r role, words string) roleNames { return roleNames{r, strings.Fields(words)} }

var (
	machineWords = names(roleMachine, `machine machines eligiblemachine eligiblemachines alternativemachines workcenter workcentre
		workstation resource resources equipment station mach mc wc maschine arbeitsplatz máquina maquina macchina 机器 设备`)
	durationWords = names(roleDuration, `duration processingtime processtime proctime processingduration operationtime optime
		operationduration taskduration tasktime executiontime runtime machiningtime machinetime productiontime worktime standardtime
		processingtimes durations processing time times dur pt dauer bearbeitungszeit zeit durée duree duración duracion tiempo durata tempo 加工时间`)

	operationWords = vocabulary{
		names(roleJob, `job jobs workorder productionorder manufacturingorder shoporder joborder wo mo order orders lot batch salesorder
			customerorder part workpiece item product routing auftrag fertigungsauftrag commande ordre pedido orden trabajo ordine 工件 订单`),
		names(roleOperation, `operation operations op oper opn task process activity operationdescription operationtype
			arbeitsgang vorgang opération operación operacion operazione 工序`),
		names(roleStep, `step sequence seq operationsequence operationseq opseq opsequence operationorder oporder taskorder
			tasksequence processsequence processorder sequenceorder steporder processstep routingstep position pos stage schritt étape`),
		machineWords,
		durationWords,
		names(rolePerPiece, `timeperpiece piecetime unittime unitprocessingtime unitruntime cycletime cycle stückzeit`),
		names(roleQuantity, `quantity qty orderquantity orderqty lotsize batchsize pieces pcs units amount menge stückzahl quantité cantidad 数量`),
		names(roleRelease, `release releasedate releasetime released earlieststart earlieststartdate earlieststarttime notbefore
			ready readydate readytime arrival arrivaltime arrivaldate availablefrom available freigabe`),
		names(roleDue, `due duedate duetime dueby deadline deliverydate delivery promisedate promiseddate requireddate needby
			shipdate liefertermin termin fällig échéance 交货期`),
		names(roleWeight, `weight jobweight tardinessweight priorityweight importance priority priorität`),
		names(roleFamily, `family setupfamily productfamily partfamily jobfamily setupgroup setupclass changeovergroup familie rüstfamilie famille familia`),
		names(roleAfter, `after afterjob afterjobs afterorder afterorders predecessorjob predecessorjobs`),
		names(roleLag, `lag lagtime waitafter coolingtime`),
		names(roleUninterrupted, `uninterrupted nopause`),
	}

	numberSuffixes = []string{"id", "ids", "number", "nummer", "no", "nr", "num", "index", "idx", "code", "ref", "号"}
	pieceWords     = []string{"piece", "pc", "pcs", "unit", "part", "item", "each", "ea", "stück", "stk"}
	otherUnits     = []string{"pcs", "pieces", "units", "date", "text", "id", "no"}
)

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

// unitSeconds returns the length of a unit of time, or 0 for any other word.
func unitSeconds(word string) float64 {
	switch word {
	case "s", "sec", "secs", "second", "seconds", "sekunden":
		return 1
	case "min", "mins", "minute", "minutes", "minuten":
		return minute
	case "h", "hr", "hrs", "hour", "hours", "stunden":
		return hour
	case "d", "day", "days", "tage":
		return day
	}
	return 0
}

// heading is a column's title, taken apart.
type heading struct {
	words    []string // in lower case, without brackets, units and "per piece"
	core     string   // those words joined
	full     string   // all words joined
	unit     float64  // in seconds, or 0
	perPiece bool
}

var camelHump = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

func splitWords(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

func parseHeading(title string) heading {
	const longestTitle = 100
	if len(title) > longestTitle {
		return heading{core: title, full: title}
	}
	title = strings.ReplaceAll(camelHump.ReplaceAllString(norm.NFKC.String(title), "$1 $2"), "/", " per ")
	outside, remark := title, ""
	if bracket := strings.IndexAny(title, "(["); bracket >= 0 {
		outside, remark = title[:bracket], title[bracket:]
	}
	h := heading{full: strings.Join(splitWords(title), "")}
	h.words = h.takeUnit(splitWords(outside))
	if !strings.Contains(strings.ToLower(remark), "y") || strings.Contains(strings.ToLower(remark), "day") { // not d/m/y
		h.takeUnit(splitWords(remark))
	}
	h.core = strings.Join(h.words, "")
	return h
}

// takeUnit returns the words that are neither a unit nor "per piece".
func (h *heading) takeUnit(words []string) []string {
	var rest []string
	for i := 0; i < len(words); i++ {
		next := ""
		if i+1 < len(words) {
			next = words[i+1]
		}
		switch word := words[i]; {
		case (word == "per" || word == "pro" || word == "je") && slices.Contains(pieceWords, next):
			h.perPiece = true
			i++
		case word == "each":
			h.perPiece = true
		case word == "in" && unitSeconds(next) > 0:
		case unitSeconds(word) > 0 && h.unit == 0:
			h.unit = unitSeconds(word)
		default:
			rest = append(rest, word)
		}
	}
	return rest
}

// match finds a heading's role. Among "Job ID", "Job" and "Job name" the first ranks best, as it is the most likely to be unique.
func (v vocabulary) match(h heading) (found role, rank int) {
	const numbered, plain, named, forms = 0, 1, 2, 3
	lookUp := func(key string, form int) bool {
		for _, entry := range v {
			if at := slices.Index(entry.names, key); at >= 0 {
				found, rank = entry.role, at*forms+form
				return true
			}
		}
		return false
	}
	withoutSuffix := func(form int, suffixes ...string) bool {
		return slices.ContainsFunc(suffixes, func(suffix string) bool {
			stem, ok := strings.CutSuffix(h.core, suffix)
			return ok && lookUp(stem, form)
		})
	}
	const lastRank = 1000
	switch {
	case lookUp(h.full, plain):
	case lookUp(h.core, plain):
		if found == roleWeight { // such as "Weight (kg)"
			return "", 0
		}
	case withoutSuffix(numbered, numberSuffixes...):
		if found == roleOperation {
			return roleStep, lastRank + rank
		}
	case withoutSuffix(named, "name"):
		if found == roleStep {
			return roleOperation, lastRank + rank
		}
	case h.core == "" && len(h.full) > 1 && (h.perPiece || h.unit > 0 && h.full != "day"), h.core == "run" && h.unit > 0:
		lookUp("duration", lastRank)
	}
	if found == roleDuration && h.perPiece {
		found = rolePerPiece
	}
	return found, rank
}

// columnChoice is one --column.
type columnChoice struct {
	role  role
	title string
	found bool
}

func parseColumnChoices(specs []string) ([]columnChoice, error) {
	var choices []columnChoice
	for _, spec := range specs {
		name, title, ok := strings.Cut(spec, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		if !ok || !slices.Contains(ColumnRoles(), name) || tidy(title) == "" {
			return nil, fmt.Errorf("--column: %s is not ROLE=HEADER with a role among %s", input.Quote(spec), strings.Join(ColumnRoles(), ", "))
		}
		choices = append(choices, columnChoice{role: role(name), title: tidy(title)})
	}
	return choices, nil
}

// withChoices lets the chosen titles count in the search for the header.
func (v vocabulary) withChoices(choices []columnChoice) vocabulary {
	v = slices.Clone(v)
	for _, choice := range choices {
		if key := parseHeading(choice.title).full; key != "" {
			v = append(v, roleNames{choice.role, []string{key}})
		}
	}
	return v
}

// applyChoices gives columns the roles that the user chose, by title or else by letter.
func (t *table) applyChoices(choices []columnChoice) {
	for i := range choices {
		choice := &choices[i]
		key := parseHeading(choice.title)
		for _, matches := range []func(*column) bool{
			func(c *column) bool { return strings.EqualFold(c.title, choice.title) },
			func(c *column) bool { return key.full != "" && (c.full == key.full || c.core == key.full) },
			func(c *column) bool { return columnLetters(c.index) == choice.title },
		} {
			if at := slices.IndexFunc(t.columns, matches); at >= 0 {
				t.choose(t.columns[at], choice.role)
				choice.found = true
				break
			}
		}
	}
}

// chosenRank outranks every name.
const chosenRank = -1

func (t *table) choose(c *column, chosen role) {
	for _, rival := range t.columns {
		timeRival := chosen == roleDuration && rival.role == rolePerPiece || chosen == rolePerPiece && rival.role == roleDuration
		if timeRival && rival.rank != chosenRank {
			rival.role = ""
		}
	}
	c.role, c.rank, c.perPiece = chosen, chosenRank, c.perPiece && chosen != roleDuration
}
