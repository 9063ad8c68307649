//nolint:misspell // The words are of several languages.
package mapping

import "slices"

// The roles in the other sheets.
const (
	Days       Role = "days"
	Date       Role = "date"
	LastDate   Role = "last-date"
	Start      Role = "start"
	End        Role = "end"
	Hours      Role = "hours"
	Adds       Role = "overtime"
	Pattern    Role = "pattern"
	Period     Role = "period" // the row's name, which may say that it is a break
	Break      Role = "break"
	BreakStart Role = "break-start"
	BreakEnd   Role = "break-end"
	Repeat     Role = "repeat"
	// Week holds the weeks that alternate. Given by the user, it says that the plan starts in the first of them, and
	// WeekFromNext that the first comes next.
	Week         Role = "week"
	WeekFromNext Role = "week-from-next"

	From Role = "from"
	To   Role = "to"

	Group         Role = "group"
	BatchCapacity Role = "batch-capacity"
	Efficiency    Role = "efficiency"
	Kind          Role = "kind"
	Skills        Role = "skills"

	Component Role = "component"
	OnHand    Role = "on-hand"
)

// The titles in the other sheets.
var (
	ownerWords = roleNames{Machine, slices.Concat(machineNames, words(`machineorperson who person worker employee
		operator crew tool`))}
	patternWords = names(Pattern, `pattern shiftpattern shiftmodel calendar shopcalendar workcalendar shift shifts
		schichtmodell schichtplan kalender schicht calendrier horaire calendario turno`)

	calendarWords = vocabulary{
		ownerWords,
		names(Days, `days day weekdays weekday dayofweek workdays workingdays tage tag wochentag wochentage jour
			jours día días giorno giorni`),
		names(Date, `date holiday holidays startdate fromdate datefrom validfrom firstday startingdate datum
			feiertag fecha data 日期`),
		names(LastDate, `enddate todate dateto validto validuntil lastday lastdate endingdate`),
		names(Start, `start from begin starttime startingtime timefrom workfrom shiftstart downfrom opens von beginn
			anfang début inicio desde inizio dalle`),
		names(End, `end to until till finish stop endtime endingtime timeto workto shiftend downuntil closes bis
			ende fin à hasta fine alle`),
		names(Hours, `hours workinghours duration length time times stunden dauer arbeitszeit`),
		names(Active, `working works workday workingday isworkingday open active available arbeitstag`),
		names(Done, `closed nonworking off`),
		names(Status, `status type daytype`),
		names(Adds, `overtime adds additional extra`),
		names(Count, `count capacity amount headcount people anzahl`),
		patternWords,
		names(Week, `week weeks weektype rotation woche wochentyp semaine semana settimana`),
		names(Repeat, `repeat repeats recurrence frequency wiederholung turnus fréquence frecuencia frequenza`),
		{WeekFromNext, nil}, {Period, nil}, {Break, nil}, {BreakStart, nil}, {BreakEnd, nil},
	}
	changeoverNeedWords = names(SetupNeeds, `changeoverneeds setupneeds setter einrichter régleur`)
	setupWords          = vocabulary{
		{Machine, machineNames},
		names(From, `from fromfamily familyfrom fromsetup fromproduct previous previousfamily von vorgänger de desde
			da`),
		names(To, `to tofamily familyto tosetup toproduct next nextfamily family nach nachfolger familie vers à
			hasta a`),
		{Duration, slices.Concat(setupNames, durationWords.names)},
		names(Unit, `unit timeunit uom einheit`),
		{SetupNeeds, slices.Concat(changeoverNeedWords.names, words(`needs`))},
		names(Active, `allowed permitted erlaubt autorisé permitido`),
		names(Done, `forbidden verboten interdit prohibido vietato`),
	}
	machineSheetWords = vocabulary{
		{Machine, append(slices.Clone(machineNames), "name", "id", "no", "code")},
		names(Group, `group pool type machinetype gruppe`),
		names(Start, "availablefrom available availability availablecapacity availabletime freefrom"),
		names(Family, "initialfamily currentfamily initialsetup family"),
		{Count, slices.Concat(countNames, words(`count number quantity qty units copies instances stations parallel
			maximum capacity productioncapacity jobcapacity individualcapacities anzahl kapazität nombre quantité
			cantidad número numero quantità 数量`))},
		names(BatchCapacity, `batchcapacity ovencapacity`),
		names(Efficiency, `efficiency timeefficiency nutzungsgrad efficacité eficiencia efficienza`),
		{Setup, slices.Concat(setupNames, words(`timebeforeprod`))},
		names(Teardown, `teardown teardowntime cleanup cleanuptime timeafterprod abrüstzeit abrüsten`),
		{Alternative, nil},
		changeoverNeedWords,
		patternWords,
	}
	peopleWords = vocabulary{
		{Machine, words(`name person worker employee operator crew tool resource mitarbeiter werkzeug id nom nombre
			nome`)},
		names(Kind, `kind type art`),
		names(Count, `count capacity number quantity qty headcount anzahl`),
		names(Skills, `skills skill qualification qualifications qualifikation qualifikationen compétences
			competencias competenze`),
		names(Start, `availablefrom freefrom`),
		patternWords,
	}

	itemNames   = words(`item part material article sku artikel teil matériel artículo materiale articolo 物料`)
	amountNames = words(`quantity qty amount menge anzahl quantité qté cantidad quantità qtà 数量`)

	billWords = vocabulary{
		names(Component, `component componentitem child childitem ingredient rawmaterial komponente bestandteil
			composant componente 组件`),
		{Part, slices.Concat(words(`parent parentitem parentpart assembly product baugruppe produkt produit producto
			prodotto`), itemNames)},
		names(Job, `order job workorder productionorder manufacturingorder auftrag fertigungsauftrag`),
		names(Step, `operation step op opr vorgang arbeitsgang opération operación operazione`),
		{Quantity, slices.Concat(words(`quantityperpiece quantityper qtyper usage`), amountNames, words(`requirement
			bedarfsmenge`))},
		names(BaseQuantity, `basequantity baseqty basismenge`),
		names(Active, `active isactive aktiv actif activo attivo`),
	}
	stockWords = vocabulary{
		{Component, slices.Concat(billWords[0].names, itemNames)},
		names(OnHand, `onhand qtyonhand quantityonhand onhandquantity onhandqty stock instock stockqty inventory
			unrestricted available disponible disponibile verfügbar bestand lagerbestand enstock existencias
			giacenza 库存`),
		names(LeadTime, `leadtime purchaseleadtime leadtimecalculation deliverytime wiederbeschaffungszeit
			lieferzeit planlieferzeit délai délaidelivraison délaidapprovisionnement plazo plazodeentrega
			tempodiconsegna`),
		names(OpenQuantity, `openquantity openqty outstandingquantity remainingquantity onorder incoming offenemenge`),
		{Quantity, slices.Concat(amountNames, words(`orderedqty orderedquantity bestellmenge`))},
		names(DoneQuantity, `received receivedqty receivedquantity quantityreceived delivered geliefert`),
		names(Date, `deliverydate receiptdate expectedreceiptdate arrivaldate arrival delivery eta duedate due
			expected liefertermin lieferdatum date datum`),
		names(Status, `status`),
	}
)

// The words that cells and titles may hold.
var (
	breakStems = words(`break lunch meal pause mittag frühstück déjeuner repas descanso comida almuerzo pausa pranzo
		mensa pauze przerwa intervalo 休`)
	// besideBreak make a name one of working time, such as "after lunch".
	besideBreak = words(`no without with incl before after ohne mit inkl vor nach sans avec avant après sin con
		senza dopo`)
	cleaningStems    = words(`clean wash flush purge reinig spül nachbereit nettoy lavage limpie lavado puliz lavagg`)
	leadTimeStems    = words(`lead replenish procure beschaff liefer délai approv plazo reposici consegna`)
	alternativeStems = words(`altern backup fallback substitut ausweich ersatz remplac sustitut sostitut`)

	billSheetNames = words(`billofmaterial billsofmaterial components recipe stückliste rezept nomenclature materiales
		distinta`)
	stockSheetNames = words(`stock inventory onhand warehouse bestand beständ lager existencia inventari almac
		giacenz magazzino 库存`)
	materialSheetNames = words(`materi matièr requirement bedarf besoin reserv pick`)
	receiptSheetNames  = words(`purchas receipt deliver inbound incoming bestellung zugang zugänge liefer achat
		livraison réception fournisseur compra entrega proveedor acquist fornitor`)
)

// sheetVocabularies joins the titles of all other sheets.
func sheetVocabularies() (all vocabulary) {
	for _, kind := range sheetKinds {
		all = append(all, kind.words...)
	}
	return all
}
