package mapping

import (
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// The words of statuses, SAP's abbreviations among them. Those that leave a doubt, such as "on hold", are in no list.
var (
	cancelledWords = words(`cancelled canceled cancel deleted void voided scrapped obsolete rejected aborted withdrawn
		skipped dlt dlfl storniert storno
		gelöscht lövm annulé annulée cancelado cancelada anulado anulada annullato annullata 取消 已取消`)
	doneWords = words(`done finished complete completed closed ended shipped delivered cnf teco clsd dlv erledigt
		fertig abgeschlossen beendet rück tabg
		rückgemeldet terminé terminée fini clôturé fait terminado terminada finalizado finalizada completado
		completada hecho cerrado completato
		completata finito chiuso 完成 已完成`)
	// runningWords and waitingWords say whether open work has started, which openWords leave unsaid.
	runningWords = words(`started running progress process wip ongoing pcnf partially partly partial trück teilweise
		arbeit
		bearbeitung begonnen läuft cours partiellement curso proceso iniciado corso iniziato 进行中`)
	waitingWords = words(`todo ready pending waiting wait queued unstarted bereit wartet wartend prêt attente faire
		pendiente
		espera attesa 待加工 未开始`)
	openWords = slices.Concat(runningWords, waitingWords, words(`open new released planned firm firmed fixed scheduled
		created
		draft confirmed approved accepted proposed active submitted transferred late overdue urgent rush rel crtd
		offen neu frei
		freigegeben geplant fixiert genehmigt eröffnet erof ouvert ouverte planifié lancé ferme validé approuvé
		abierto abierta
		planificado liberado aprobado aperto aperta pianificato rilasciato approvato confermato`))
	// haltWords leave it open whether the work is to be planned.
	haltWords = words(`hold held block park paus stop suspend frozen lock sperr halt bloqu blocc sospes deten`)
	// limitingWords keep what follows them from meaning that the work is over.
	limitingWords = words(`not non nicht no un partially partly partial part half almost to teilweise teil
		partiellement parcialmente parzialmente`)
)

// StatusOf returns input.StatusOpen, StatusDone or StatusCancelled for a status, or nothing if it does not know.
func StatusOf(text string) string {
	parts := splitWords(text)
	switch {
	case len(parts) == 0, limitingWords.hasAny(parts) && (len(parts) > 1 || parts[0] == "partial"):
		if slices.Contains(parts, "released") || slices.Contains(parts, "required") ||
			slices.Contains(parts, "needed") {
			return ""
		}
		return input.StatusOpen
	case cancelledWords.hasAny(parts):
		return input.StatusCancelled
	case len(parts) == 2 && (parts[0] == "setup" || parts[0] == "material") && doneWords.has(parts[1]):
		return input.StatusOpen
	case doneWords.hasAny(parts):
		return input.StatusDone
	case openWords.hasAny(parts) && !strings.Contains(strings.ToLower(text), "hold"):
		return input.StatusOpen
	}
	return ""
}

func isKnownStatus(text string) bool {
	const longest = 24
	return len(text) <= longest && len(splitWords(text)) > 0 && strings.Count(text, " ") <= 1 && StatusOf(text) != ""
}

// Stage is how far an open status says that work has come.
type Stage uint8

// The stages. A status such as "released" tells neither.
const (
	Untold Stage = iota
	Waiting
	Running
)

var denials = words(`not non nicht no sin un yet`)

// StageOf tells whether an open status says that the work has started. A denial holds for what follows it.
func StageOf(text string) Stage {
	parts := splitWords(text)
	for i, word := range parts {
		denies := (denials.has(word) || word == "to" && i == 0) && len(parts) > 1
		switch {
		case denies && !doneWords.hasAny(parts):
			return Waiting
		case runningWords.has(word):
			return Running
		}
	}
	if waitingWords.hasAny(parts) {
		return Waiting
	}
	return Untold
}

// MayHalt reports whether a status that is not known is a code, or a word such as "on hold".
func MayHalt(text string) bool {
	const longestCode = 1
	return len(text) <= longestCode || strings.ContainsAny(text, "0123456789") ||
		haltWords.occursIn(strings.ToLower(text)) ||
		limitingWords.hasAny(splitWords(text))
}

var heldBackStems = words(`hold block quarant cuarent inspection prüf sperr bloqu blocc scrap reject`)

// IsHeldBack reports whether a status says that stock may not be used.
func IsHeldBack(text string) bool {
	return heldBackStems.occursIn(strings.ToLower(text)) && !denials.hasAny(splitWords(text)) &&
		!strings.HasPrefix(strings.ToLower(text), "un")
}
