package cells

import (
	"math"
	"slices"
	"strings"
	"time"
)

// arithmetic holds the functions of one number, or of two.
var arithmetic = map[string]struct {
	arguments int
	of        func(x, y float64) float64
}{
	"ABS":       {1, func(x, _ float64) float64 { return math.Abs(x) }},
	"INT":       {1, func(x, _ float64) float64 { return math.Floor(significant(x)) }},
	"MOD":       {2, func(x, y float64) float64 { return x - float64(y*math.Floor(significant(x/y))) }},
	"CEILING":   {2, func(x, y float64) float64 { return y * math.Ceil(significant(x/y)) }},
	"FLOOR":     {2, func(x, y float64) float64 { return y * math.Floor(significant(x/y)) }},
	"ROUND":     {2, toDigits(math.Round)},
	"ROUNDDOWN": {2, toDigits(math.Trunc)},
	"ROUNDUP":   {2, toDigits(func(x float64) float64 { return math.Copysign(math.Ceil(math.Abs(x)), x) })},
}

func toDigits(round func(float64) float64) func(x, digits float64) float64 {
	return func(x, digits float64) float64 {
		scale := math.Pow(10, math.Trunc(digits))
		return round(significant(x*scale)) / scale
	}
}

// call works out the functions of arithmetic, sums, conditions and look-ups. None of them depends on the day.
func (e *expression) call(name string, arguments []value) value {
	switch name {
	case "SUM", "PRODUCT", "MIN", "MAX", "AVERAGE", "AND", "OR":
		return e.aggregate(name, arguments)
	case "VLOOKUP", "HLOOKUP":
		return e.lookUp(arguments, name == "VLOOKUP")
	case "INDEX":
		return e.index(arguments)
	case "MATCH":
		return e.match(arguments)
	case "TRUE", "FALSE":
		return truth(name == "TRUE")
	case "IF", "IFERROR", "ISBLANK", "NOT":
		return e.condition(name, arguments)
	}
	x, failure := e.numbers(arguments)
	function, isArithmetic := arithmetic[name]
	switch {
	case isArithmetic && len(arguments) != function.arguments:
	case !isArithmetic && (len(arguments) != 3 || name != "DATE" && name != "TIME"):
	case x == nil:
		return failure
	case isArithmetic:
		return numeric(function.of(x[0], x[len(x)-1]))
	case name == "TIME":
		return numeric(math.Mod(math.Trunc(x[0])/24+math.Trunc(x[1])/(24*60)+math.Trunc(x[2])/(24*60*60), 1))
	case x[0] > 1904 && slices.Max(x) <= 9999 && slices.Min(x) >= -9999:
		return numeric(serialOf(time.Date(int(x[0]), time.Month(x[1]), int(x[2]), 0, 0, 0, 0, time.UTC),
			e.sheet.From1904))
	}
	return value{}
}

// numbers returns the arguments as numbers, or else the first that is none.
func (e *expression) numbers(arguments []value) (numbers []float64, failure value) {
	for _, argument := range arguments {
		v := e.single(argument).asNumber()
		if v.failed() {
			return nil, v
		}
		numbers = append(numbers, v.number)
	}
	return numbers, value{}
}

func (e *expression) condition(name string, arguments []value) value {
	if len(arguments) == 0 {
		return value{}
	}
	first := e.single(arguments[0])
	holds := first.asNumber()
	switch {
	case first.kind == unknownValue:
	case name == "ISBLANK":
		return truth(first.kind == blankValue)
	case name == "IFERROR" && first.failed():
		return arguments[len(arguments)-1]
	case name == "IFERROR":
		return first
	case holds.failed():
		return holds
	case name == "NOT":
		return truth(holds.number == 0)
	case holds.number != 0 && len(arguments) > 1:
		return arguments[1]
	case holds.number == 0 && len(arguments) > 2:
		return arguments[2]
	case len(arguments) == 2:
		return truth(false)
	}
	return value{}
}

// aggregate passes over the texts and blanks in areas, as a spreadsheet does, and over their truths unless it is about
// those.
func (e *expression) aggregate(name string, arguments []value) value {
	var numbers []float64
	for _, argument := range arguments {
		if argument.kind != areaValue {
			v := argument.asNumber()
			if v.failed() {
				return v
			}
			numbers = append(numbers, v.number)
			continue
		}
		for v := range e.cellsOf(argument.area) {
			if v.failed() {
				return v
			}
			if v.kind == numberValue || v.kind == truthValue && (name == "AND" || name == "OR") {
				numbers = append(numbers, v.number)
			}
		}
	}
	return summarise(name, numbers)
}

func summarise(name string, numbers []float64) value {
	sum, product := 0.0, 1.0
	for _, number := range numbers {
		sum, product = sum+number, product*number
	}
	switch {
	case name == "AVERAGE":
		return numeric(sum / float64(len(numbers)))
	case name == "SUM", numbers == nil:
		return numeric(sum)
	case name == "PRODUCT":
		return numeric(product)
	case name == "MIN":
		return numeric(slices.Min(numbers))
	case name == "MAX":
		return numeric(slices.Max(numbers))
	case name == "AND":
		return truth(!slices.Contains(numbers, 0))
	}
	return truth(slices.ContainsFunc(numbers, func(number float64) bool { return number != 0 }))
}

// cellsOf yields an area's values row by row. An area past the limit of work has one, which is unknown.
func (e *expression) cellsOf(a area) func(yield func(value) bool) {
	return func(yield func(value) bool) {
		if (a.bottom-a.top+1)*(a.right-a.left+1) > maxFormulaSteps-e.steps {
			yield(value{})
			return
		}
		for row := a.top; row <= a.bottom; row++ {
			for column := a.left; column <= a.right; column++ {
				if !yield(e.valueAt(a.sheet, row, column)) {
					return
				}
			}
		}
	}
}

// position finds a key in a row or column, and counts from 1. In a sorted one, the last value below the key will do.
func (e *expression) position(key value, line area, sorted bool) value {
	if key.failed() {
		return key
	}
	if strings.ContainsAny(key.text, "*?~") { // a pattern
		return value{}
	}
	found, at := value{kind: errorValue, text: "#N/A"}, 0.0
	for v := range e.cellsOf(line) {
		at++
		switch order := compare(v, key); {
		case v.kind == unknownValue:
			return v
		case v.kind != key.kind || v.kind == blankValue:
		case !sorted && order == 0:
			return numeric(at)
		case sorted && order <= 0:
			found = numeric(at)
		case sorted:
			return found
		}
	}
	return found
}

func (e *expression) match(arguments []value) value {
	if len(arguments) < 2 || arguments[1].kind != areaValue {
		return value{}
	}
	mode, failure := e.numbers(append(arguments[2:], numeric(1)))
	if mode == nil || mode[0] < 0 {
		return failure
	}
	return e.position(e.single(arguments[0]), arguments[1].area, mode[0] > 0)
}

func (e *expression) lookUp(arguments []value, down bool) value {
	if len(arguments) < 3 || arguments[1].kind != areaValue {
		return value{}
	}
	offsetAndMode, failure := e.numbers(append(arguments[2:], truth(true)))
	if offsetAndMode == nil {
		return failure
	}
	keys := arguments[1].area
	if down {
		keys.right = keys.left
	} else {
		keys.bottom = keys.top
	}
	row, column := e.position(e.single(arguments[0]), keys, offsetAndMode[1] != 0), numeric(offsetAndMode[0])
	if !down {
		row, column = column, row
	}
	return e.index([]value{arguments[1], row, column})
}

func (e *expression) index(arguments []value) value {
	if len(arguments) < 2 || arguments[0].kind != areaValue {
		return value{}
	}
	at, failure := e.numbers(arguments[1:])
	a := arguments[0].area
	switch {
	case at == nil:
		return failure
	case len(at) == 1 && a.left == a.right:
		at = append(at, 1)
	case len(at) == 1 && a.top == a.bottom:
		at = []float64{1, at[0]}
	}
	if len(at) != 2 || slices.Min(at) < 1 || at[0] > float64(a.bottom-a.top+1) || at[1] > float64(a.right-a.left+1) {
		return value{}
	}
	return e.valueAt(a.sheet, a.top+int(at[0])-1, a.left+int(at[1])-1)
}
