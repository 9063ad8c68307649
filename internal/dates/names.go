package dates

import (
	"strings"
	"time"
)

// The names in English, German, French, Spanish and Italian. An abbreviation belongs to the first language that has it.
var (
	monthNames = strings.Fields(`
		january february march april may june july august september october november december
		januar februar märz april mai juni juli august september oktober november dezember
		janvier février mars avril mai juin juillet août septembre octobre novembre décembre
		enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
		gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre`)
	weekdayNames = strings.Fields(`
		monday tuesday wednesday thursday friday saturday sunday
		montag dienstag mittwoch donnerstag freitag samstag sonntag
		lundi mardi mercredi jeudi vendredi samedi dimanche
		lunes martes miércoles jueves viernes sábado domingo
		lunedì martedì mercoledì giovedì venerdì sabato domenica`)
)

// findName returns the place, within its language, of the first name that begins with text, or -1.
func findName(names []string, perLanguage int, text string) int {
	text = strings.ToLower(text)
	for i, name := range names {
		if strings.HasPrefix(name, text) {
			return i % perLanguage
		}
	}
	return -1
}

// monthOf reads a month's number or name, and returns 0 for anything else.
func monthOf(text string) time.Month {
	if isNumber(text) {
		return time.Month(atoi(text))
	}
	return time.Month(1 + findName(monthNames, 12, text))
}

// Weekday reads a day's name, or at least two letters of it, and counts from Monday.
func Weekday(text string) (int, bool) {
	text = strings.TrimSuffix(strings.TrimSpace(text), ".")
	day := findName(weekdayNames, 7, text)
	return day, len(text) >= 2 && day >= 0
}

// Weekdays reads a day or a range such as Mon-Fri or Fri-Mon, and returns its days, counted from Monday.
func Weekdays(text string) ([]int, bool) {
	from, to, isRange := strings.Cut(strings.ReplaceAll(text, "–", "-"), "-")
	if !isRange {
		to = from
	}
	first, firstOK := Weekday(from)
	last, lastOK := Weekday(to)
	if !firstOK || !lastOK {
		return nil, false
	}
	days := []int{first}
	for day := first; day != last; {
		day = (day + 1) % 7
		days = append(days, day)
	}
	return days, true
}

var unitLengths = func() map[string]time.Duration {
	lengths := map[string]time.Duration{}
	for length, words := range map[time.Duration]string{
		time.Second: "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos secondo secondi 秒",
		time.Minute: "m min mins minute minutes mn minuten minuto minutos minuti 分 分钟",
		time.Hour:   "h hr hrs hour hours hur std stunde stunden heure heures hora horas ora ore uur uren 小时 时",
		Day:         "d day days tag tage tagen tg j jour jours día días dia dias gg giorno giorni dagen 天",
	} {
		for word := range strings.FieldsSeq(words) {
			lengths[word] = length
		}
	}
	return lengths
}()

// UnitLength reads a word for a second, a minute, an hour or a day, and returns 0 for any other.
func UnitLength(word string) time.Duration {
	return unitLengths[strings.TrimSuffix(strings.ToLower(strings.TrimSpace(word)), ".")]
}
