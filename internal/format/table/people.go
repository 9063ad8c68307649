package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// peopleSet holds the people, crews and tools.
type peopleSet struct {
	nameSet
	resources map[string]*v1alpha1.Resource
	skills    nameSet
	listed    bool // on a sheet
}

const mostOfOneResource = 1_000_000

func (set *peopleSet) addResource(name string, isTool bool) *v1alpha1.Resource {
	resource := &v1alpha1.Resource{Name: set.add(name)}
	if isTool {
		resource.Kind = v1alpha1.ResourceTool
	}
	if set.resources == nil {
		set.resources = map[string]*v1alpha1.Resource{}
	}
	set.resources[name] = resource
	return resource
}

func (b *builder) readPeople() error {
	for _, t := range b.file.Others[mapping.PeopleSheet] {
		b.people.listed = true
		for i := range t.Body {
			if err := b.readPerson(t, &t.Body[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

var toolWords = strings.Fields("tool werkzeug outil herramienta utensil")

// readPerson reads a row. A person may have a row for each skill.
func (b *builder) readPerson(t *mapping.Table, row *cells.Row) error {
	named, kind := t.At(mapping.Machine, row), t.At(mapping.Kind, row)
	name, err := named.AsName()
	if err != nil || name == "" {
		return cmp.Or(err, named.Errorf("the name is missing"))
	}
	isTool := isMark(toolWords, kind.Text()) || isMark(strings.Fields("fixture mould mold die"), kind.Text())
	if kind.Blank() {
		sheet := strings.ToLower(t.Name)
		beginsName := func(word string) bool {
			return strings.HasPrefix(sheet, word) && (word != "tool" || !strings.Contains(sheet, " "))
		}
		isTool = named.Mentions(toolWords...) || slices.ContainsFunc(toolWords, beginsName)
	}
	known, again := b.people.find(name)
	resource := b.people.resources[known]
	if !again {
		resource = b.people.addResource(name, isTool)
	}
	for _, skill := range splitList(t.At(mapping.Skills, row).Text(), ",;|") {
		if skill = b.intern(&b.people.skills, skill); !slices.Contains(resource.Skills, skill) {
			resource.Skills = append(resource.Skills, skill)
		}
	}
	if p := t.At(mapping.Count, row); !p.Blank() {
		count, err := b.count(p, 1, mostOfOneResource)
		if err == nil && resource.Capacity != nil && int(*resource.Capacity) != count {
			err = p.Errorf("an earlier row gives %s the count %d", input.Quote(name), *resource.Capacity)
		}
		if err != nil {
			return err
		}
		resource.Capacity = new(int32(count))
	}
	hours := b.calendarOf(owner{name: resource.Name, isResource: true})
	return b.keep(&hours.fromCell, t.At(mapping.Start, row), func() string { return input.Quote(name) })
}

type needList []v1alpha1.Need

func sameNeed(a, b v1alpha1.Need) bool {
	sameAmount := a.Amount == b.Amount || a.Amount != nil && b.Amount != nil && *a.Amount == *b.Amount
	return a.Resource == b.Resource && a.Skill == b.Skill && a.During == b.During && sameAmount
}

// needsOf returns what an option takes besides its machine.
func (b *builder) needsOf(option draftOption) (needs needList, err error) {
	for _, c := range b.needColumns {
		own, err := b.needsIn(place{Column: c, Row: option.source.Row})
		if err != nil {
			return nil, err
		}
		needs = append(needs, own...)
	}
	for _, name := range option.with {
		needs = append(needs, v1alpha1.Need{Resource: heldName(name)})
	}
	if b.machines.held[option.name] {
		needs = append(needs, v1alpha1.Need{Resource: heldName(option.name)})
	}
	return needs, b.CountValues(len(needs))
}

var needPattern = regexp.MustCompile(`(?i)^(?:(\d{1,6}) ?[x×*] ?)?(.+?)(?: [x×*] ?(\d{1,6}))?( ?\((?:during |for )?set-?up\))?$`)

// needsIn reads a list such as "weld, 2 x crew, setter (setup)". Each name is a person's or a tool's, or else a skill.
func (b *builder) needsIn(p place) (needList, error) {
	text, err := p.AsName()
	known := b.state(p.Column).needs
	if needs, ok := known[text]; ok || err != nil || p.Blank() || isMark(strings.Fields("none n/a no"), text) {
		return needs, err
	}
	parts := []string{text}
	if _, whole := b.people.find(text); !whole {
		parts = splitList(text, ",;+")
	}
	var needs needList
	for _, part := range parts {
		need, err := b.parseNeed(p, part)
		if err != nil {
			return nil, err
		}
		needs = append(needs, need)
	}
	known[text] = needs
	return needs, nil
}

func (b *builder) parseNeed(p place, text string) (need v1alpha1.Need, err error) {
	match := needPattern.FindStringSubmatch(text)
	if _, whole := b.people.find(text); whole {
		match = []string{text, "", text, "", ""}
	}
	if amount, _ := strconv.Atoi(cmp.Or(match[1], match[3])); amount > 1 {
		need.Amount = new(int32(amount))
	}
	if match[4] != "" || p.Role == mapping.SetupNeeds {
		need.During = v1alpha1.DuringSetup
	}
	name, isResource := b.people.find(match[2])
	skill, isSkill := b.people.skills.find(match[2])
	machine, isMachine := b.machines.find(match[2])
	switch {
	case isResource && (!isSkill || !p.Mentions("skill")):
		need.Resource = name
	case isSkill:
		need.Skill = skill
	case isMachine:
		need.Resource, b.machines.held[machine] = heldName(machine), true
	case b.people.listed && p.Role != mapping.Tool:
		return need, p.Errorf("%s is neither a name nor a skill on the sheet of people and tools",
			input.Quote(match[2]))
	default:
		need.Resource = b.people.addResource(match[2], p.Role == mapping.Tool).Name
		b.Notef("%s names people or tools that no sheet lists: there is taken to be one of each",
			input.Quote(p.Label()))
	}
	return need, nil
}
