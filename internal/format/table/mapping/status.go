package mapping

import (
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// The words of statuses, SAP's abbreviations among them. Those that leave a doubt, such as "on hold", are in no list.
var (
	cancelledWords = words(`cancelled canceled cancel deleted void voided scrapped obsolete rejected aborted withdrawn skipped dlt dlfl storniert storno
		gelöscht lövm annulé annulée cancelado cancelada anulado anulada annullato annullata 取消 已取消`)
	doneWords = words(`done finished complete completed closed ended shipped delivered cnf teco clsd dlv erledigt fertig abgeschlossen beendet rück tabg
		rückgemeldet terminé terminée fini clôturé fait terminado terminada finalizado finalizada completado completada hecho cerrado completato
		completata finito chiuso 完成 已完成`)
	openWords = words(`open new todo released planned firm ready pending waiting wait queued scheduled created draft confirmed approved proposed active
		started running progress process wip ongoing submitted transferred late overdue urgent rush rel crtd pcnf offen neu frei freigegeben geplant
		eröffnet erof trück bereit wartet wartend arbeit bearbeitung begonnen läuft ouvert ouverte planifié prêt cours attente faire lancé abierto
		abierta pendiente planificado curso proceso liberado aperto aperta pianificato corso attesa rilasciato 待加工 进行中 未开始`)
	// limitingWords keep what follows them from meaning that the work is over.
	limitingWords = words(`not non nicht no un partially partly partial part half almost to teilweise teil partiellement parcialmente parzialmente`)
)

// StatusOf returns input.StatusOpen, StatusDone or StatusCancelled for a status, or nothing if it does not know.
func StatusOf(text string) string {
	parts := splitWords(text)
	switch {
	case len(parts) == 0, limitingWords.hasAny(parts) && (len(parts) > 1 || parts[0] == "partial"):
		if slices.Contains(parts, "released") || slices.Contains(parts, "required") || slices.Contains(parts, "needed") {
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
