//nolint:misspell // The words are of several languages.
package mapping

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// phrase knows the titles of a role that the cells must confirm: a word that stands alone, or a modifier with a noun
// in either order, as in "Parent order" and "Ordre parent". Every word of a title must be accounted for.
type phrase struct {
	role                    Role
	alone, modifiers, nouns wordList
}

// unaccented spells a word without its accents, which exports often drop.
func unaccented(word string) string {
	return strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Mn, c) {
			return -1
		}
		return c
	}, norm.NFD.String(strings.ReplaceAll(word, "ß", "ss")))
}

// nounsOf returns the titles of roles, and some more.
func nounsOf(more string, roles ...Role) wordList {
	nouns := words(more)
	for _, entry := range operationWords {
		if slices.Contains(roles, entry.role) {
			nouns = append(nouns, words(unaccented(strings.Join(entry.names, " ")))...)
		}
	}
	return nouns
}

var (
	otherWords = words(`alternative alternate alternativ alternatif alt backup fallback substitute replacement spare
		optional ausweich ersatz remplacement secours substitution repli rechange sustitut respaldo riserva`)
	earlierWords = words(`previous prev preceding prior predecessor pred after vorganger vorherig vorig precedent
		anterior previ predecesor nach apres despues dopo waitsfor depends dependson`)
	laterWords = words(`next following successor subsequent nachfolger nachfolge folge nachst suivant siguiente
		successiv`)
	parentWords = words(`parent superior upper upperlevel higherlevel nexthigher higher top toplevel main master
		leading ubergeordnet uebergeordnet ober kopf haupt mutter eltern pere mere superieur padre madre principal`)
	actualWords = words(`actual real reel reell ist tatsachlich effettiv effectif`)

	stepNouns     = nounsOf(``, Step, Operation)
	linkNouns     = slices.Concat(stepNouns, nounsOf(`assembly assemblyseq asm assy baugruppe item part`, Job))
	quantityNouns = nounsOf(`piece stuck teile pieza pezzi unidades`, Quantity)

	phrases = []phrase{
		{role: Machine, alone: words(`poste puesto cell zelle`)},
		{
			role: Alternative, modifiers: otherWords,
			nouns: nounsOf(`poste puesto centro centre center platz line macchine risorse`, Machine),
		},
		{
			role:      Route,
			alone:     words(`route fertigungsweg gamme ruta percorso plangruppenzahler groupcounter`),
			modifiers: slices.Concat(otherWords, words(`version variant variante versione option`)),
			nouns: words(`routing route process production fertigung arbeitsplan plan gamme fabrication ruta hojaruta
				fabricacion ciclo produzione`),
		},
		{
			role: Branch, alone: words(`branch strand zweig branche rama ramo`),
			modifiers: words(`parallel`), nouns: stepNouns,
		},
		{
			role: Assembly,
			alone: words(`assembly asm assy subassembly subassy baugruppe unterbaugruppe ensemble sousensemble
				conjunto subconjunto assieme sottoassieme`),
			modifiers: words(`seq sequence level stufe`), nouns: words(`assembly asm assy subassembly baugruppe`),
		},
		{
			role: Part, alone: words(`position pos line zeile ligne posicion linea posizione riga`),
			modifiers: words(`position pos line item zeile ligne posicion linea posizione riga`),
			nouns:     nounsOf(`so`, Job),
		},
		{
			role: After,
			alone: words(`predecessor pred previous dependson dependency dependencies prerequisite follows waitsfor
				blockedby mustfollow waitfor wartetauf vorganger nach predecesseur anteriorite apres predecesor
				precedente despues dopo`),
			modifiers: earlierWords, nouns: linkNouns,
		},
		{
			role: Before,
			alone: words(`successor next before parent feeds goesinto componentof partof usedin nachfolger successeur
				sucesor padre`),
			modifiers: slices.Concat(laterWords, parentWords), nouns: linkNouns,
		},
		{
			role: MaxWait, alone: words(`potlife topf`),
			modifiers: words(`max maximum maximal maxim massim longest hochst limit`),
			nouns: words(`wait waiting hold holding dwell standing lag queue storage gap tonextstep tonextoperation
				betweensteps liege warte halte stand verweil lager attente maintien sejour stockage conservation espera
				retencion permanencia attesa sosta permanenza`),
		},
		{role: Teardown, alone: words(`cleaning cleandown cleanout washdown washout cip takedown dismantling reinigung
			nachbereitung abrust abruest nettoyage demontage limpieza desmontaje pulizia lavaggio smontaggio`)},
		{role: LeadTime, alone: words(`lead turnaround durchlauf liefer planliefer delai plazo`)},
		{
			role: Transfer, alone: words(`transfer sendahead sublot teillos souslot sublote sottolotto`),
			modifiers: words(`transfer sendahead move sublot overlap weitergabe mindestweitergabe transport ubergabe
				uberlappung transfert transferencia traspaso trasferimento`),
			nouns: slices.Concat(quantityNouns,
				words(`batch lot size los lote lotto taillelot tamanolote batchqty lotqty`)),
		},
		{
			role: DoneQuantity, nouns: quantityNouns,
			// "Produit" and "prodotto" are the product.
			modifiers: words(`completed done finished good produced made reported fertig gut gefertigt gemeldet
				ruckgemeldet realise termine produite faite bonne fabrique hech terminad fabricad producid realizad
				completad buen completat prodotta prodotte prodotti fatt buon`),
		},
		{
			role: OpenQuantity, nouns: quantityNouns,
			modifiers: words(`remaining left rest offen restant pendiente residu`),
		},
		{role: ActualStart, modifiers: actualWords, nouns: words(`start beginn anfang debut inicio inizio`)},
		{role: ActualEnd, modifiers: actualWords, nouns: words(`end finish ende fin fine`)},
		{role: HoldsMachine, alone: words(`holdsmachine holdmachine blocksmachine blocking nobuffer blockierend
			bloquant`)},
		{role: TakesMachine, alone: words(`takesmachine`)},
		{role: Handover, alone: words(`handover shifthandover schichtubergabe releve relevo`)},
	}

	fillerWords = words(`de du des la le di del della the der`)
	// timeNouns add nothing to the title of a time or an instant.
	timeNouns   = words(`time duration temps duree tiempo tempo zeit dauer date heure fecha data after`)
	inflections = append(words(`s e es er en n a o i as os`), "")
)

// phraseRole returns the role whose phrase the whole title is, or nothing.
func (h *heading) phraseRole() Role {
	parts := slices.DeleteFunc(words(unaccented(strings.Join(h.words, " "))), fillerWords.has)
	for len(parts) > 0 {
		if role := matchPhrase(parts); role != "" {
			return role
		}
		switch last := len(parts) - 1; {
		case numberSuffixes.has(parts[last]):
			parts = parts[:last]
		case qualifiers.has(parts[0]), numberSuffixes.has(parts[0]), parts[0] == "min", parts[0] == "minimum":
			parts = parts[1:]
		default:
			parts = nil
		}
	}
	return ""
}

func matchPhrase(parts []string) Role {
	whole := strings.Join(parts, "")
	timeless := strings.Join(slices.DeleteFunc(slices.Clone(parts), timeNouns.has), "")
	timeless = strings.TrimSuffix(strings.TrimSuffix(timeless, "zeit"), "dauer")
	for _, p := range phrases {
		if p.matches(whole) || (p.role.isLength() || p.role.IsInstant()) && p.matches(timeless) {
			return p.role
		}
	}
	return ""
}

func (p *phrase) matches(title string) bool {
	if p.alone.hasInflected(title) {
		return true
	}
	for _, modifier := range p.modifiers {
		if !strings.Contains(title, modifier) {
			continue
		}
		for _, ending := range inflections {
			after, leads := strings.CutPrefix(title, modifier+ending)
			before, trails := strings.CutSuffix(title, modifier+ending)
			if leads && p.nouns.hasInflected(after) || trails && p.nouns.hasInflected(before) {
				return true
			}
		}
	}
	return false
}

// hasInflected reports whether the word is listed, with or without an ending such as that of a plural.
func (w wordList) hasInflected(word string) bool {
	return slices.ContainsFunc(inflections, func(ending string) bool {
		stem, ok := strings.CutSuffix(word, ending)
		return ok && w.has(stem)
	})
}

// proposeRoles notes what each title proposes. A phrase outranks a name that fitted only once a word was dropped.
func (t *Table) proposeRoles() {
	for _, c := range t.where(func(c *Column) bool { return !c.Chosen() && !c.Used && c.why == "" }) {
		c.proposed = c.phraseRole()
		if c.rank >= qualifiedRank && c.Role == Alternative && c.proposed == Route {
			c.Role = ""
		}
	}
}

// acceptProposals gives columns the roles that their titles propose, where their cells fit.
func (t *Table) acceptProposals(roles ...Role) {
	for _, c := range t.where(func(c *Column) bool { return c.Role == "" && c.why == "" && !c.empty }) {
		if slices.Contains(roles, c.proposed) && c.fits(c.proposed) {
			c.Role, c.rank = c.proposed, qualifiedRank
		}
	}
}

// fits reports whether the cells could be those of a role.
func (c *Column) fits(role Role) bool {
	switch {
	case role.isLength():
		saysTime := c.Unit > 0 || timeStems.occursIn(c.core)
		return c.holds(LooksLikeTime) && !c.isShare() && (saysTime || !c.All(isFlag))
	case role.IsInstant():
		return c.holds(LooksLikeDate)
	case role == Efficiency, role == Overlap:
		return c.holds(LooksLikeNumber) && c.Unit == 0 && !pieceWords.hasAny(c.remark)
	case role.isAmount(), role == Count:
		return c.holds(LooksLikeNumber) && c.Unit == 0 && !c.isShare()
	case role == HoldsMachine, role == TakesMachine:
		return c.All(func(text string) bool { _, ok := ParseHold(role, text); return ok })
	case role == Handover, role == Done:
		return c.All(isFlag)
	}
	return !c.holds(LooksLikeTime)
}

// holds reports whether most cells are of a kind. A dash or the like may stand among any kind.
func (c *Column) holds(isOfKind func(string) bool) bool {
	return c.most(func(text string) bool { return IsNotEligible(text) || isOfKind(text) }) && c.Any(isOfKind)
}

// TitledAsShare reports whether the title speaks of per cent.
func (c *Column) TitledAsShare() bool {
	return strings.Contains(c.Title, "%") || c.Mentions("percent", "prozent", "pourcent", "porcent", "pct")
}

// isShare reports whether the title or the cells speak of per cent.
func (c *Column) isShare() bool {
	return c.TitledAsShare() || c.Any(func(text string) bool { return strings.Contains(text, "%") })
}

// ParseHold reads a cell of holds-machine or takes-machine as the manifest's value, or as nothing for no.
func ParseHold(role Role, text string) (value string, ok bool) {
	values := []string{string(v1alpha1.HoldUntilNextStart), string(v1alpha1.HoldUntilNextEnd)}
	if role == TakesMachine {
		values = []string{string(v1alpha1.TakeAtPreviousStart)}
	}
	for _, value := range values {
		if strings.EqualFold(value, strings.Join(splitWords(text), "")) {
			return value, true
		}
	}
	yes, ok := ParseFlag(text)
	if yes {
		return values[0], true
	}
	return "", ok
}
