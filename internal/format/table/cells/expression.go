package cells

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/efp"
	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// excelize can work out formulas too, but not as spreadsheets do: it finds no blank cell equal to "", rounds 100 times
// 1.1 up to 111, and takes 2 for false. Nor does it tell a formula's error from one of its own, which IFERROR would
// hide.

// value is the result of a part of a formula. The zero value is one that cannot be worked out.
type value struct {
	kind   valueKind
	number float64
	text   string
	area   area
}

type valueKind uint8

// Numbers, texts and truths are in the order in which a spreadsheet sorts them.
const (
	unknownValue valueKind = iota
	errorValue             // such as #N/A
	areaValue
	blankValue
	numberValue
	textValue
	truthValue
)

// area is a rectangle of cells. Rows count from 1, and columns from 0.
type area struct {
	sheet                    *Sheet
	top, left, bottom, right int
}

func numeric(number float64) value {
	if math.IsNaN(number) || math.IsInf(number, 0) {
		return value{kind: errorValue, text: "#NUM!"}
	}
	return value{kind: numberValue, number: number}
}

func truth(holds bool) value {
	if holds {
		return value{kind: truthValue, number: 1}
	}
	return value{kind: truthValue}
}

func (v value) failed() bool { return v.kind <= errorValue }

// asNumber takes a blank for 0 and a truth for 0 or 1. How a text converts depends on the user's locale, unless it is
// digits.
func (v value) asNumber() value {
	switch {
	case v.failed():
		return v
	case v.kind != textValue:
		return numeric(v.number)
	case !strings.ContainsAny(v.text, "0123456789"):
		return value{kind: errorValue, text: "#VALUE!"}
	}
	if whole, err := strconv.Atoi(v.text); err == nil {
		return numeric(float64(whole))
	}
	return value{}
}

// compare orders two values that have not failed. A blank equals 0, "" and false.
func compare(a, b value) int {
	if a.kind != b.kind && a.kind != blankValue && b.kind != blankValue {
		return cmp.Compare(a.kind, b.kind)
	}
	return cmp.Or(cmp.Compare(significant(a.number), significant(b.number)),
		strings.Compare(strings.ToLower(a.text), strings.ToLower(b.text)))
}

// expression works out a formula's tokens as it reads them.
type expression struct {
	*formulas
	sheet  *Sheet
	tokens []efp.Token
	// A formula that was filled down or across moves its references along.
	rowsDown, columnsRight int
	malformed              bool
}

func (e *expression) whole() value {
	result := e.single(e.operation(0))
	if e.malformed || len(e.tokens) > 0 {
		return value{}
	}
	return result
}

func (e *expression) peek() efp.Token {
	if len(e.tokens) == 0 {
		return efp.Token{}
	}
	return e.tokens[0]
}

func (e *expression) next() efp.Token {
	token := e.peek()
	e.tokens = e.tokens[min(1, len(e.tokens)):]
	return token
}

var precedence = map[string]int{
	"=": 1, "<>": 1, "<": 1, "<=": 1, ">": 1, ">=": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5,
}

// operation reads operands and the operators between them that bind more tightly than a precedence.
func (e *expression) operation(above int) value {
	left := e.operand()
	for e.peek().TType == efp.TokenTypeOperatorInfix && precedence[e.peek().TValue] > above {
		operator := e.next().TValue
		right := e.operation(precedence[operator])
		left = apply(operator, e.single(left), e.single(right))
	}
	return left
}

func (e *expression) operand() (v value) {
	switch token := e.next(); {
	case token.TType == efp.TokenTypeOperatorPrefix:
		return apply(token.TValue, numeric(0), e.single(e.operand()))
	case token.TType == efp.TokenTypeSubexpression && token.TSubType == efp.TokenSubTypeStart:
		v = e.operation(0)
		e.close()
	case token.TType == efp.TokenTypeFunction && token.TSubType == efp.TokenSubTypeStart:
		v = e.call(strings.TrimPrefix(strings.ToUpper(token.TValue), "_XLFN."), e.arguments())
	case token.TType != efp.TokenTypeOperand:
		e.malformed = true
	case token.TSubType == efp.TokenSubTypeRange:
		v = e.reference(token.TValue)
	case token.TSubType == efp.TokenSubTypeText:
		v = value{kind: textValue, text: Tidy(token.TValue)}
	case token.TSubType == efp.TokenSubTypeLogical:
		v = truth(token.TValue == "TRUE")
	case token.TSubType == efp.TokenSubTypeNumber:
		number, ok := input.ParseNumber(token.TValue)
		v, e.malformed = numeric(number), e.malformed || !ok
	}
	for e.peek().TType == efp.TokenTypeOperatorPostfix {
		e.next()
		v = apply("/", e.single(v), numeric(100))
	}
	return v
}

func (e *expression) close() {
	if e.next().TSubType != efp.TokenSubTypeStop {
		e.malformed = true
	}
}

func (e *expression) arguments() (arguments []value) {
	for e.peek().TSubType != efp.TokenSubTypeStop && !e.malformed {
		arguments = append(arguments, e.operation(0))
		if e.peek().TType != efp.TokenTypeArgument {
			break
		}
		e.next()
		e.malformed = e.malformed || e.peek().TSubType == efp.TokenSubTypeStop
	}
	e.close()
	return arguments
}

var reference = regexp.MustCompile(`^(?:([^!\[]+)!)?(\$?[A-Z]{1,3})(\$?\d{1,7})?(?::(\$?[A-Z]{1,3})(\$?\d{1,7})?)?$`)

// reference reads a cell, a rectangle or whole columns. It does not know defined names or other workbooks.
func (e *expression) reference(text string) value {
	match := reference.FindStringSubmatch(text)
	if match == nil || match[3] == "" && match[4] == "" {
		return value{}
	}
	a := area{sheet: e.sheet}
	if match[1] != "" {
		a.sheet = e.sheets[strings.ToLower(Tidy(strings.Trim(match[1], "'")))]
	}
	if a.sheet == nil {
		return value{}
	}
	a.left, a.right = e.columnOf(match[2]), e.columnOf(cmp.Or(match[4], match[2]))
	a.top, a.bottom = e.rowOf(match[3]), e.rowOf(cmp.Or(match[5], match[3]))
	if match[3] == "" { // whole columns, as far as they hold anything
		a.top, a.bottom = 1, 2
		if rows := a.sheet.Rows; len(rows) > 0 {
			a.bottom = rows[len(rows)-1].Number + 1
		}
	}
	if a.top < 1 || a.left < 0 || a.bottom < a.top || a.right < a.left {
		return value{}
	}
	return value{kind: areaValue, area: a}
}

func (e *expression) columnOf(text string) int {
	letters, fixed := strings.CutPrefix(text, "$")
	number, _ := excelize.ColumnNameToNumber(letters)
	if fixed {
		return number - 1
	}
	return number - 1 + e.columnsRight
}

func (e *expression) rowOf(text string) int {
	digits, fixed := strings.CutPrefix(text, "$")
	number, _ := strconv.Atoi(digits)
	if fixed {
		return number
	}
	return number + e.rowsDown
}

// single is the value of one cell. Arithmetic on several at once is not worked out.
func (e *expression) single(v value) value {
	switch a := v.area; {
	case v.kind != areaValue:
		return v
	case a.top == a.bottom && a.left == a.right:
		return e.valueAt(a.sheet, a.top, a.left)
	}
	return value{}
}

func apply(operator string, a, b value) value {
	if precedence[operator] > precedence["&"] {
		a, b = a.asNumber(), b.asNumber()
	}
	switch {
	case a.kind == unknownValue || b.kind == unknownValue, operator == "&":
		return value{}
	case a.failed():
		return a
	case b.failed():
		return b
	}
	switch operator {
	case "+":
		return numeric(a.number + b.number)
	case "-":
		return numeric(a.number - b.number)
	case "*":
		return numeric(a.number * b.number)
	case "/":
		return numeric(a.number / b.number)
	case "^":
		return numeric(math.Pow(a.number, b.number))
	}
	sign := [...]string{"<", "=", ">"}[compare(a, b)+1]
	return truth(strings.Contains(operator, sign))
}
