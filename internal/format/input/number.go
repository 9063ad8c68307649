package input

import (
	"errors"
	"math"
	"strconv"
)

const (
	// decimals is how many of them a time may have.
	decimals = 6
	// MaxTime is the largest time that a file may hold.
	MaxTime = 1e12
	// ExactDigits is how many digits a float64 always holds.
	ExactDigits = 15
)

// What can be wrong with a duration.
var (
	ErrNegative = errors.New("must not be negative")
	ErrOverflow = errors.New("is too large: the limit is 10^12")
)

// ParseNumber reads decimal notation alone, where strconv also takes NaN, Inf and hexadecimal.
// A number that overflows is infinite.
func ParseNumber(text string) (float64, bool) {
	whole, digitsOnly := 0, text != "" && len(text) <= ExactDigits
	for i := range len(text) {
		switch c := text[i]; {
		case IsDigit(c):
			whole = whole*10 + int(c-'0')
		case c == '-' && i > 0 && IsDigit(text[i-1]): // a date, for which strconv would build an error
			return 0, false
		case c == '.', c == '-', c == '+', c == 'e', c == 'E':
			digitsOnly = false
		default:
			return 0, false
		}
	}
	if digitsOnly {
		return float64(whole), true
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// IsDigit tells an ASCII digit.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// AsIndex converts a count or a machine's number.
func AsIndex(value float64) (int, bool) {
	if value < 0 || value > math.MaxInt32 || value != math.Trunc(value) {
		return 0, false
	}
	return int(value), true
}

// FormatNumber writes a number without an exponent, unless it is huge.
func FormatNumber(value float64) string {
	if math.Abs(value) >= 1e21 {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// CheckDuration refuses a length of time that is negative or past MaxTime.
func CheckDuration(value float64) error {
	switch {
	case value < 0:
		return ErrNegative
	case value > MaxTime:
		return ErrOverflow
	}
	return nil
}

// Round cuts a time to the decimals that count. Sixtieths of sixtieths are exact too, so that 0:20 is a third of an hour.
// The noise of binary fractions is not worth a note.
func (r *Reading) Round(value float64) float64 {
	if value == math.Trunc(value) {
		return value
	}
	scale := math.Pow10(decimals)
	rounded := math.Round(value*scale) / scale
	const noise, sixtieths = 1e-11, 3600
	if math.Abs(rounded-value) <= noise*max(1, math.Abs(value)/1e3) {
		return rounded
	}
	if exact := math.Round(value*sixtieths) / sixtieths; math.Abs(exact-value) <= noise {
		return exact
	}
	r.rounded++
	return rounded
}
