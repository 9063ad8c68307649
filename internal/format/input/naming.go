package input

import (
	"encoding/json"
	"strings"
)

// Option is something that a user can say about a file, by the command's flag for it.
type Option string

// The options.
const (
	FormatOption     Option = "--format"
	InstanceOption   Option = "--instance"
	EncodingOption   Option = "--encoding"
	SheetOption      Option = "--sheet-role"
	MainSheetOption  Option = "--sheet"
	ColumnOption     Option = "--column"
	StatusOption     Option = "--status"
	MachineOption    Option = "--machine"
	LayoutOption     Option = "--layout"
	MostUrgentOption Option = "--most-urgent"
	HiddenRowsOption Option = "--hidden-rows"
	DecimalOption    Option = "--decimal"
	DateOrderOption  Option = "--date-order"
	StartOption      Option = "--start"
	UnitOption       Option = "--unit"
	TimeZoneOption   Option = "--time-zone"
)

const mappingField = "spec.instance.mapping"

var fieldOfOption = map[Option]string{
	FormatOption:     mappingField + ".format",
	InstanceOption:   mappingField + ".instance",
	EncodingOption:   mappingField + ".encoding",
	SheetOption:      mappingField + ".sheets",
	MainSheetOption:  mappingField + ".sheets",
	ColumnOption:     mappingField + ".columns",
	StatusOption:     mappingField + ".statuses",
	MachineOption:    mappingField + ".machines",
	LayoutOption:     mappingField + ".layout",
	MostUrgentOption: mappingField + ".mostUrgent",
	HiddenRowsOption: mappingField + ".hiddenRows",
	DecimalOption:    mappingField + ".decimal",
	DateOrderOption:  mappingField + ".dateOrder",
	StartOption:      "spec.instance.clock.start",
	UnitOption:       mappingField + ".unit",
	TimeZoneOption:   mappingField + ".timeZone",
}

// Naming is how messages name an option.
type Naming uint8

// The namings. No flag reaches a file that is part of a manifest.
const (
	AsFlags Naming = iota
	AsFields
)

// Spell names an option.
func (n Naming) Spell(option Option) string {
	if n == AsFields {
		return fieldOfOption[option]
	}
	return string(option)
}

// SpellWith names an option with a value in the form that its flag takes. A shell passes that on as it is.
func (n Naming) SpellWith(option Option, value string) string {
	const longest = 120
	value = strings.ToValidUTF8(value[:min(len(value), longest)], "")
	if n == AsFields {
		return spellField(option, value)
	}
	if strings.Trim(strings.ToLower(value), "abcdefghijklmnopqrstuvwxyz0123456789=_-.:/") != "" {
		value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	}
	return string(option) + " " + value
}

// spellField gives an entry of a list as the JSON to add to the mapping.
func spellField(option Option, value string) string {
	var given Options
	switch option {
	case ColumnOption:
		given.Columns = []string{value}
	case SheetOption:
		given.SheetRoles = []string{value}
	case MainSheetOption:
		given.SheetRoles = []string{"operations=" + value}
	case StatusOption:
		given.Statuses = []string{value}
	case MachineOption:
		given.Machines = []string{value}
	default:
		return fieldOfOption[option] + ": " + value
	}
	// The value is the reader's own, and a mapping holds only texts.
	mapping, _ := given.choices()
	entry, _ := json.Marshal(mapping)
	return mappingField + " " + string(entry)
}
