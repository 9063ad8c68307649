//nolint:misspell // The words are of several languages.
package mapping

import "slices"

// The roles in the other sheets.
const (
	Days     Role = "days"
	Date     Role = "date"
	LastDate Role = "last-date"
	Start    Role = "start"
	End      Role = "end"
	Hours    Role = "hours"
	Adds     Role = "overtime"
	From     Role = "from"
	To       Role = "to"

	Group         Role = "group"
	BatchCapacity Role = "batch-capacity"
	Efficiency    Role = "efficiency"
	Kind          Role = "kind"
	Skills        Role = "skills"
)

// The titles in the other sheets.
var (
	ownerWords = roleNames{Machine, slices.Concat(machineNames, words(`machineorperson who person worker employee operator crew tool`))}

	calendarWords = vocabulary{
		ownerWords,
		names(Days, `days day weekdays weekday dayofweek workdays workingdays tage tag wochentag wochentage jour jours día días giorno giorni`),
		names(Date, `date holiday holidays startdate fromdate datefrom validfrom firstday startingdate datum feiertag fecha data 日期`),
		names(LastDate, `enddate todate dateto validto validuntil lastday lastdate endingdate`),
		names(Start, `start from begin starttime startingtime timefrom workfrom shiftstart downfrom opens von beginn anfang début inicio desde inizio dalle`),
		names(End, `end to until till finish stop endtime endingtime timeto workto shiftend downuntil closes bis ende fin à hasta fine alle`),
		names(Hours, `hours workinghours duration length time times stunden dauer arbeitszeit`),
		names(Active, `working works workday workingday isworkingday open active available arbeitstag`),
		names(Done, `closed nonworking off`),
		names(Status, `status type daytype`),
		names(Adds, `overtime adds additional extra`),
		names(Count, `count capacity amount headcount people anzahl`),
	}
	setupWords = vocabulary{
		{Machine, machineNames},
		names(From, "from fromfamily familyfrom fromsetup previous previousfamily von"),
		names(To, "to tofamily familyto tosetup next nextfamily nach"),
		{Duration, slices.Concat(setupNames, durationWords.names)},
		names(Unit, `unit timeunit uom einheit`),
	}
	machineSheetWords = vocabulary{
		{Machine, append(slices.Clone(machineNames), "name", "id", "no", "code")},
		names(Group, `group pool type machinetype gruppe`),
		names(Start, "availablefrom available availability availablecapacity availabletime freefrom"),
		names(Family, "initialfamily currentfamily initialsetup family"),
		{Count, slices.Concat(countNames, words(`count number quantity qty units copies instances stations parallel maximum capacity productioncapacity jobcapacity
			individualcapacities anzahl kapazität nombre quantité cantidad número numero quantità 数量`))},
		names(BatchCapacity, `batchcapacity ovencapacity`),
		names(Efficiency, `efficiency timeefficiency nutzungsgrad`),
	}
	peopleWords = vocabulary{
		{Machine, words(`name person worker employee operator crew tool resource mitarbeiter werkzeug id`)},
		names(Kind, `kind type art`),
		names(Count, `count capacity number quantity qty headcount anzahl`),
		names(Skills, `skills skill qualification qualifications qualifikation qualifikationen`),
		names(Start, `availablefrom freefrom`),
	}
)

// sheetVocabularies joins the titles of all other sheets.
func sheetVocabularies() (all vocabulary) {
	for _, kind := range sheetKinds {
		all = append(all, kind.words...)
	}
	return all
}
