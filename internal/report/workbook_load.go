package report

import (
	"math"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The rows that the sheet Load has for each pool.
const (
	shareRow = iota
	takenRow
	capacityRow
	loadRows
)

// loadSheet has a column for each period. With a clock, its times are hours.
func (v *view) loadSheet(b *book) sheet {
	pools, names := v.sortedLoads()
	unit, suffix := float64(v.Problem.Scale), ""
	if clock := v.Problem.Clock; clock != nil {
		unit, suffix = unit*time.Hour.Seconds()/clock.Unit.Seconds(), " (hours)"
	}
	figures := [loadRows]string{"Share", "Load" + suffix, "Capacity" + suffix}
	loadColumn := func(title string, of func(*analysis.PoolLoad) analysis.Load) column {
		return column{title: title, width: 9, cell: func(row int32) excelize.Cell {
			load := of(pools[row/loadRows])
			switch {
			case row%loadRows == takenRow:
				return excelize.Cell{Value: math.Round(100*load.Taken/unit) / 100}
			case row%loadRows == capacityRow:
				return excelize.Cell{Value: math.Round(100*load.Capacity/unit) / 100}
			case load.Capacity == 0:
				return excelize.Cell{}
			case load.Share() >= analysis.FullShare:
				return excelize.Cell{StyleID: b.style(style{format: "0%", fill: fullFill}), Value: load.Share()}
			}
			return excelize.Cell{StyleID: b.style(style{format: "0%", fill: shareFill}), Value: load.Share()}
		}}
	}
	columns := []column{
		textColumn("Work centre or skill", func(row int32) string { return names[row/loadRows] }),
		textColumn("Of", func(row int32) string { return v.poolSize(pools[row/loadRows].Pool) }),
		textColumn("Figure", func(row int32) string { return figures[row%loadRows] }),
		loadColumn("In all", func(pool *analysis.PoolLoad) analysis.Load { return pool.Total }),
	}
	for period := range v.Loads().Periods.Len() {
		columns = append(columns,
			loadColumn(v.periodName(period),
				func(pool *analysis.PoolLoad) analysis.Load { return pool.ByPeriod[period] }))
	}
	return sheet{name: "Load", items: indexes(loadRows * len(pools)), columns: columns, wide: true}
}

func (v *view) materialSheet(b *book) sheet {
	amount := func(title string, of func(*analysis.Stock) int64) column {
		return numberColumn(title, func(material int32) float64 { return v.amount(of(&v.Stocks[material])) })
	}
	return sheet{name: "Materials", items: v.materialOrder(), columns: []column{
		textColumn("Material", v.materialName),
		amount("In stock", func(s *analysis.Stock) int64 { return s.Opening }),
		amount("Received", func(s *analysis.Stock) int64 { return s.Received }),
		amount("Made", func(s *analysis.Stock) int64 { return s.Made }),
		amount("Taken", func(s *analysis.Stock) int64 { return s.Taken }),
		amount("Lowest", func(s *analysis.Stock) int64 { return max(0, s.Lowest) }),
		amount("To buy", func(s *analysis.Stock) int64 { return max(0, -s.Lowest) }),
		b.instantColumn("Needed from", func(material int32) shop.Time { return v.Stocks[material].ShortAt }),
	}}
}

// stockSheet lists each material's opening stock, and then every change of it.
func (v *view) stockSheet(b *book) sheet {
	type entry struct {
		analysis.StockChange
		material int32
		what     string
	}
	var entries []entry
	for _, material := range v.materialOrder() {
		stock := &v.Stocks[material]
		opening := analysis.StockChange{At: shop.Never, Op: shop.None, Amount: stock.Opening, Level: stock.Opening}
		entries = append(entries, entry{opening, material, "in stock"})
		for _, change := range stock.Changes {
			what := "taken"
			if change.Op == shop.None {
				what = "received"
			} else if change.Amount > 0 {
				what = "made"
			}
			entries = append(entries, entry{change, material, what})
		}
	}
	ofOperation := func(title string, text func(*shop.Operation) string) column {
		return textColumn(title, func(i int32) string {
			if entries[i].Op == shop.None {
				return ""
			}
			return text(&v.Problem.Ops[entries[i].Op])
		})
	}
	return sheet{name: "Stock over time", items: indexes(len(entries)), columns: []column{
		textColumn("Material", func(i int32) string { return v.materialName(entries[i].material) }),
		b.instantColumn("When", func(i int32) shop.Time { return entries[i].At }),
		textColumn("What", func(i int32) string { return entries[i].what }),
		numberColumn("Amount", func(i int32) float64 { return v.amount(entries[i].Amount) }),
		numberColumn("Stock after", func(i int32) float64 { return v.amount(entries[i].Level) }),
		ofOperation("Order", func(o *shop.Operation) string { return v.jobName(o.Job) }),
		ofOperation("Operation", func(o *shop.Operation) string { return o.Name }),
	}}
}
