package cells

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// style is what a cell's format says about its value.
type style struct {
	date, time bool
	elapsed    bool // hours that go past 24
	percent    bool
	struck     bool
	unit       time.Duration
}

func (w *workbook) readStyles(part string) error {
	custom := map[int]style{}
	var struckFonts []bool
	var section string
	return w.walk(part, func(e *element) error {
		switch {
		case e.name == "cellXfs", e.name == "fonts", e.name == "numFmts":
			if section = ""; e.start {
				section = e.name
			}
		case section == "numFmts" && e.opens("numFmt"):
			custom[e.number("numFmtId")] = styleOfCode(e.attr("formatCode"))
			return w.CountValues(1)
		case section == "fonts" && e.opens("font"):
			struckFonts = append(struckFonts, false)
		case section == "fonts" && e.opens("strike") && len(struckFonts) > 0:
			struckFonts[len(struckFonts)-1] = e.attr("val") == "" || e.flag("val")
		case section == "cellXfs" && e.opens("xf"):
			s, ok := custom[e.number("numFmtId")]
			if !ok {
				s = builtInStyle(e.number("numFmtId"))
			}
			font := e.number("fontId")
			s.struck = 0 <= font && font < len(struckFonts) && struckFonts[font]
			w.styles = append(w.styles, s)
			return w.CountValues(1)
		}
		return nil
	})
}

// builtInStyle knows the number formats that ECMA-376 defines. Some of the East Asian ones are a date in one language
// and a time in another, and the file does not name its language: they count as times, which a date's size overrules.
func builtInStyle(id int) style {
	switch id {
	case 9, 10, 67, 68:
		return style{percent: true}
	case 14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81:
		return style{date: true}
	case 22, 77:
		return style{date: true, time: true}
	case 18, 19, 20, 21, 32, 33, 34, 35, 45, 47, 52, 53, 55, 56, 75, 76, 78, 80:
		return style{time: true}
	case 46, 79:
		return style{time: true, elapsed: true}
	}
	return style{}
}

func styleOfCode(code string) (s style) {
	const longestCode = 255 // Excel's limit
	if len(code) > longestCode {
		return s
	}
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	if len(sections) == 0 {
		return s
	}
	shown, digits := "", false
	for i, token := range sections[0].Items {
		switch letters := strings.ToLower(token.TValue); token.TType {
		case nfp.TokenTypeElapsedDateTimes:
			s.time, s.elapsed = true, true
		case nfp.TokenTypeDateTimes:
			isDate := strings.ContainsAny(letters, "dye") || strings.HasPrefix(letters, "mmm")
			s.date, s.time = s.date || isDate, s.time || strings.ContainsAny(letters, "hs")
		case nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeGeneral:
			digits = digits || i == 0 || !s.date && !s.time
		case nfp.TokenTypePercent:
			s.percent = true
		case nfp.TokenTypeLiteral:
			shown += letters
		}
	}
	if digits {
		return style{unit: dates.UnitLength(shown), percent: s.percent}
	}
	return s
}

// firstLikelyDay is 1950 in a spreadsheet's count of days. No operation takes that long, so a larger number is a date.
const firstLikelyDay = 18_264

// numberCell spells a stored number as its format means it.
func (s style) numberCell(number float64, from1904 bool) Cell {
	if s.date && number >= 1 || s.time && !s.elapsed && number >= firstLikelyDay {
		if date, ok := SerialDate(number, from1904); ok {
			date.HasTime = date.HasTime || s.date && s.time
			return Cell{Text: date.String(), Kind: Date}
		}
	}
	if (s.time || s.date && number > 0) && number >= 0 && number < input.MaxTime/dates.Day.Seconds() {
		milliseconds := int64(math.Round(number * float64(dates.Day.Milliseconds())))
		seconds := milliseconds / 1000
		text := fmt.Sprintf("%d:%02d:%02d.%03d", seconds/3600, seconds/60%60, seconds%60, milliseconds%1000)
		return Cell{Text: strings.TrimSuffix(text, ".000"), Kind: Time}
	}
	if s.percent {
		return Cell{Text: input.FormatNumber(significant(100*number)) + "%", Kind: Number}
	}
	return Cell{Text: input.FormatNumber(number), Kind: Number, Unit: int32(s.unit / time.Second)}
}

// SerialDate converts a spreadsheet's count of days.
func SerialDate(serial float64, from1904 bool) (dates.Date, bool) {
	const lastSerial = 2_957_003 // 9999-12-31, counted from 1904
	if serial > lastSerial {
		return dates.Date{}, false
	}
	days, fraction := math.Modf(serial)
	midnight, err := excelize.ExcelDateToTime(days, from1904)
	seconds := time.Duration(math.Round(fraction*dates.Day.Seconds())) * time.Second
	return dates.Date{Wall: midnight.Add(seconds).Round(time.Second), HasTime: seconds != 0}, err == nil
}
