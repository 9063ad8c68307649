//nolint:misspell // The words are of several languages.
package mapping

import (
	"slices"
)

// The titles of columns: plain words in English, German, French, Spanish, Italian and Chinese, and the labels and field
// names of SAP, Odoo, ERPNext, Business Central, Epicor and frePPLe. Qualifiers and endings are dropped before the
// look-up.
var (
	workCentreNames = words(`workcenter workcentre workctr wrkctr workcenters workcentres wc arbeitsplatz arbpl
		postedetravail postedecharge centredetravail centredecharge centrodetrabajo puestodetrabajo centrodilavoro
		工作中心`)
	machineGroupNames = words(`resourcegroup resourcegrp machinegroup workstationtype workcentergroup maschinengruppe`)
	machineNames      = slices.Concat(
		words(`machine machines eligiblemachine eligiblemachines alternativemachines machinecenter machinecentre
			maschine máquina maquina macchina 机器 设备`),
		workCentreNames, words(`workstation resource resources equipment station mach mc res ressource recurso risorsa
			productionline anlage maszyna werkplek`), machineGroupNames)

	// runNames leave it open whether a time is for a piece or for the order.
	runNames = words(`runtime run runningtime standardtime stdtime standardvalue laufzeit maschinenzeit vorgabezeit
		vorgabewert`)
	// productionOrderNames are above a work order, where a system has both.
	productionOrderNames = words(`productionorder manufacturingorder prodorder mfgorder processorder shoporder mo
		fertigungsauftrag ordredefabrication ordendefabricación ordendeproducción ordinediproduzione`)
	salesOrderNames = words(`salesorder customerorder kundenauftrag`)
	// materialNames may name the part that is made, or what a step uses up.
	materialNames = words(`material matnr materialnummer matériel materiale 物料`)

	durationWords = roleNames{Duration, slices.Concat(words(`duration expectedduration processingtime processtime
		proctime processingduration operationtime optime operationduration taskduration tasktime executiontime runtime
		machiningtime machinetime productiontime worktime standardtime processingtimes durations processing time times
		dur pt dauer bearbeitungszeit bearbeitungsdauer bearbeitung bearbeiten fertigungszeit zeit durée duree temps
		tempsdusinage duración duracion tiempo durata tempo duração duur czas 加工时间 工时 expectedcapacityneed`), runNames)}
	setupNames = words(`setup setuptime setupduration tr set settime changeover changeovertime preparation
		preparationtime preptime prep makeready machinesetup machinesetuptime rüstzeit ruestzeit rüsten rüstdauer rüst
		einrichtzeit réglage tempsderéglage préparation tempsdepréparation preparación tiempodepreparación attrezzaggio
		tempodiattrezzaggio tempodisetup 准备时间 tempsréglage tempspréparation tiempopreparación tempoattrezzaggio
		temposetup`)
	countNames = words(`machinecount numberofmachines noofmachines nrofmachines nummachines parallelmachines
		anzahlmaschinen maschinenanzahl`)

	operationWords = vocabulary{
		{Job, slices.Concat(words(`job jobs workorder`), productionOrderNames[:6], words(`joborder wo mo order orders
			lot batch`), salesOrderNames[:2],
			productionOrderNames[7:], words(`auftrag auftrags aufnr production demand kundenauftrag of commande ordre
				pedido orden trabajo ordine commessa ordem opdracht zlecenie 工件 订单 工单`))},
		{Part, slices.Concat(words(`part parts workpiece item product routing article sku productionitem
			itemtomanufacture component assembly artikel teil teile produkt bauteil arbeitsplan pièce produit pieza
			producto artículo articolo prodotto 产品 零件`), materialNames)},
		names(Operation, `operation operations op oper opr opn task process activity operationdescription operationtype
			operperact operationperactivity jobcard arbeitsgang arbeitsgangs vorgang vorgangs opération operación
			operacion operazione fase operação bewerking operacja 工序`),
		names(Step, `step sequence seq operationsequence operationseq opseq oprseq opsequence operationorder oporder
			taskorder tasksequence processsequence processorder sequenceorder steporder processstep routingstep position
			pos stage schritt arbeitsschritt arbeitsfolge reihenfolge folge vornr étape séquence paso secuencia sequenza
			etapa stap`),
		{Machine, machineNames},
		names(Alternative, `alternative alternatives alternate alternativemachine alternatemachine altmachine
			backupmachine alternativeworkcenter alternateworkcenter altworkcenter alternativeresource alternateresource
			ausweichmaschine ausweicharbeitsplatz alternativmaschine`),
		names(Outside, `outside subcontract subcontracted issubcontracted external outsourced fremdbearbeitung fremd`),
		{Count, countNames},

		durationWords,
		names(PerPiece, `timeperpiece piecetime unittime unitprocessingtime unitruntime cycletime cycle durationper
			stückzeit zykluszeit taktzeit te tempsunitaire tempsdecycle tiempounitario tiempodeciclo tempociclo
			tempounitario 单件工时`),
		{Rate, nil},
		{Setup, setupNames},
		names(Teardown, `teardown teardowntime cleanup cleanuptime abrüstzeit abrüsten`),
		names(Unit, `unit timeunit uom unitofmeasure um einheit zeiteinheit unité unidad unità 单位`),

		names(Quantity, `quantity qty orderquantity orderqty qtyordered quantityordered orderedqty orderedquantity
			inputquantity qtytomanufacture quantitytoproduce qtytoproduce runqty lotsize batchsize pieces pcs units
			amount count menge auftragsmenge vorgangsmenge stückzahl anzahl losgröße mgvrg quantité qté cantidad
			quantità qtà 数量`),
		names(BaseQuantity, `basequantity baseqty base basis per basismenge bmsch quantitédebase cantidadbase
			quantitàbase`),
		names(DoneQuantity, `completedquantity completedqty qtycompleted quantitycompleted qtycomplete doneqty qtydone
			donequantity quantitydone finishedquantity finishedqty confirmedquantity confirmedqty confirmedyield
			confirmed yield producedqty producedquantity qtyproduced quantityproduced manufacturedqty deliveredquantity
			goodqty piecesdone gutmenge istmenge rückgemeldetemenge quantitéproduite cantidadproducida`),
		names(OpenQuantity, `remainingquantity remainingqty qtyremaining quantityremaining openquantity openqty qtyopen
			qtyleft restmenge offenemenge`),
		names(Status, `status state routingstatus systemstatus userstatus zustand statut état estado stato 状态`),
		names(Done, `done complete completed finished closed iscomplete isdone canceled cancelled deleted deletionflag
			erledigt fertig storniert terminé`),
		names(Active, `active open aktiv`),
		names(Progress, `progress percentcomplete percentdone completion fortschritt`),

		names(Release, `release releasedate releasetime released earlieststart earlieststartdate earlieststarttime
			notbefore ready readydate readytime arrival arrivaltime arrivaldate availablefrom available
			materialavailable freigabe freigabedatum frühesterstart`),
		names(OperationRelease, `operationrelease steprelease stepnotbefore operationnotbefore`),
		names(Due, `due duedate duetime dueby deadline deliverydate delivery promisedate promiseddate requireddate
			reqduedate needby shipdate liefertermin lieferdatum termin fällig fälligkeit échéance délai datedelivraison
			fechadeentrega vencimiento scadenza datadiconsegna 交货期`),
		names(Deadline, `harddeadline mustendby mustfinishby`),
		names(Weight, `weight jobweight tardinessweight priorityweight importance`),
		names(Priority, `priority prio urgency rank priorität dringlichkeit priorité prioridad priorità 优先级`),
		names(After, `after afterjob afterjobs afterorder afterorders predecessorjob predecessorjobs predecessororder`),

		names(Family, `family setupfamily productfamily partfamily jobfamily setupgroup setupclass changeovergroup
			familie rüstfamilie famille familia`),
		names(Lag, `lag lagtime waitafter coolingtime dryingtime curingtime waittime movetime transporttime transfertime
			posttime liegezeit transportzeit`),
		names(MaxWait, `maxwait maximumwait maxwaittime maximumwaittime maxwaitafter maxlag maximumlag`),
		names(Uninterrupted, `uninterrupted nopause`),
		names(Needs, `needs need skill skills worker workers operator operators employee person crew mitarbeiter werker
			bediener opérateur operario operatore`),
		names(SetupNeeds, `setupneeds setupneed setupskill setter einrichter`),
		names(Tool, `tool tools tooling fixture mould mold die werkzeug vorrichtung outil herramienta utensile`),
		names(Size, `size sizeinbatch batchload`),

		names(ActualStart, `actualstart actualstarttime actualstartdate iststart`),
		names(ActualEnd, `actualend actualendtime actualenddate actualfinish actualfinishdate istende`),
		names(Remaining, `remaining remainingtime remainingduration remainingwork restzeit`),
		names(ActualMachine, `actualmachine`),

		// These have their titles among the phrases.
		{Route, nil}, {Branch, nil}, {Assembly, nil}, {Before, nil}, {LeadTime, nil}, {BatchSize, nil},
		{Efficiency, nil}, {Transfer, nil}, {Overlap, nil},
		{HoldsMachine, nil}, {TakesMachine, nil}, {Handover, nil},
	}

	// qualifiers may stand before or after a name without changing its role.
	qualifiers = words(`est estd estimated planned plan expected std standard total target required req needed net prod
		production op opr oper operation operations job order orders work wo routing manufacturing mfg primary preferred
		task per on dtl head soll geplante geplant prévu prévue previsto prevista`)
	numberSuffixes = words(`id ids number nummer no nr num index idx code ref n 号`)
	pieceWords     = words(`piece pieces pc pcs unit units part parts item items each ea stück stk st pièce pièces pce
		pieza piezas pza ud pezzo pezzi pz 件`)
)

// The words in a title which show that a column without a role cannot change a plan.
var (
	moneyWords = words(`price cost costs value amount margin discount tax wage revenue payment warranty eur usd gbp chf
		preis kosten wert betrag rabatt stundensatz prix coût montant valeur remise taux precio coste costo importe
		valor descuento tarifa prezzo importo valore sconto tariffa 价格 成本`)
	// recordWords mark the past, sums of other columns, and what the plan itself decides.
	recordWords = words(`created creation modified updated changed entered printed exported timestamp zuletzt posting
		invoice ordered erstellt angelegt erfasst geändert bestelldatum auftragsdatum créé création modifié saisi creado
		creación modificado creato creazione modificato actual act real ist logged deviation labor labour personalzeit
		queue slack total sum gesamt`)
	textWords = words(`comment comments note notes remark remarks bemerkung description desc text name customer client
		project drawing contract revision rev version department hall program page kunde kunden projekt zeichnung
		cliente`)
	// dimensionWords describe the product or the process.
	dimensionWords = words(`kg mm cm diameter length width height thickness depth mass weight gauge tolerance area
		volume temperature temp pressure speed rpm durchmesser länge breite höhe dicke gewicht temperatur diamètre
		longueur largeur hauteur épaisseur poids diámetro longitud largo ancho espesor peso diametro lunghezza larghezza
		spessore`)
	// descriptionWords may tell two operations apart.
	descriptionWords = words(`description desc text name suboperation bezeichnung beschreibung kurztext untervorgang
		libellé descripción descrizione`)
	// attributeWords mark a column of numbers that is no machine.
	attributeWords = words(`id no nr number index unnamed type kind class group category code price cost value total sum
		mean average count size note notes comment comments remark remarks customer setup priority weight date year week
		row status level rank preemption extra run qty quantity summe gesamt`)
)

// Stems are looked for anywhere in a title, as German joins its words. They raise a question, and never give a role.
var (
	timeStems = words(`time duration hour hrs minute zeit dauer stund temps durée tiempo duración tempo durata cycle
		tijd czas 时间`)
	setupStems = words(`setup changeover rüst einricht réglage prepar prépar attrezz instel omstel`)
	startStems = words(`start begin anfang début inicio inizio release freigabe earliest frühest`)
	endStems   = words(`finish complet fertig ende`)
	endWords   = words(`end fin ending fine`)
	dueStems   = words(`due deliver deadline promis requi need ship commit target termin liefer fällig frist wunsch livr
		échéan délai limite entrega venc plazo consegn scadenz besoin bisogn necesi bedarf lever 交`)
	// lossStems are those of a share that is lost or kept.
	lossStems = words(`yield scrap loss waste reject good ausschuss ausbeute gut rendement rebut perte rendimiento merma
		desperdicio scarto resa`)
)
