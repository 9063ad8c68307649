package format

import (
	"errors"
	"math"
	"strconv"
)

const (
	// decimals is how many of them a time may have.
	decimals = 6
	// maxTime is the largest time that a file may hold.
	maxTime = 1e12
	// exactDigits is how many digits a float64 always holds.
	exactDigits = 15
)

var (
	errNegative = errors.New("must not be negative")
	errOverflow = errors.New("is too large: the limit is 10^12")
)

// parseNumber reads decimal notation alone, where strconv also takes NaN, Inf and hexadecimal.
// A number that overflows is infinite.
func parseNumber(text string) (float64, bool) {
	whole, digitsOnly := 0, text != "" && len(text) <= exactDigits
	for i := range len(text) {
		switch c := text[i]; {
		case isDigit(c):
			whole = whole*10 + int(c-'0')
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

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// asIndex converts a count or a machine's number.
func asIndex(value float64) (int, bool) {
	if value < 0 || value > math.MaxInt32 || value != math.Trunc(value) {
		return 0, false
	}
	return int(value), true
}

func formatNumber(value float64) string {
	if math.Abs(value) >= 1e21 {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func checkDuration(value float64) error {
	switch {
	case value < 0:
		return errNegative
	case value > maxTime:
		return errOverflow
	}
	return nil
}

// round cuts a time to the decimals that count. Sixtieths of sixtieths are exact too, so that 0:20 is a third of an hour.
// The noise of binary fractions is not worth a note.
func (r *reader) round(value float64) float64 {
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
