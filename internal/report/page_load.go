package report

import (
	"fmt"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// pageLoad is the table of load against capacity.
type pageLoad struct {
	// Period says what Periods are.
	Period  string     `json:"period"`
	Periods []string   `json:"periods"`
	Pools   []pagePool `json:"pools"`
	// Bottleneck indexes Pools, or is -1.
	Bottleneck int     `json:"bottleneck"`
	Full       float64 `json:"full"`
	Note       string  `json:"note"`
}

// pagePool has its times by period.
type pagePool struct {
	Name     string    `json:"name"`
	Members  string    `json:"members"`
	Taken    []float64 `json:"taken"`
	Capacity []float64 `json:"capacity"`
}

// pageStock is a material's stock, in the user's amounts.
type pageStock struct {
	Opening  float64    `json:"opening"`
	Received float64    `json:"received"`
	Made     float64    `json:"made"`
	Taken    float64    `json:"taken"`
	Lowest   float64    `json:"lowest"`
	Highest  float64    `json:"highest"`
	ShortAt  *shop.Time `json:"shortAt,omitempty"`
	// Changes holds for each the instant, the operation or -1 for a receipt, the amount, and the stock after it.
	Changes []float64 `json:"changes,omitempty"`
}

// pageLoad is nil where there is nothing to show.
func (v *view) pageLoad() *pageLoad {
	loads := v.Loads()
	if loads.Periods.Len() == 0 || len(loads.Pools) == 0 {
		return nil
	}
	data := &pageLoad{Period: v.periodNoun(), Bottleneck: -1, Full: analysis.FullShare}
	data.Note = fmt.Sprintf("Working time taken, of the working time there is. From %s on it counts as full.",
		percent(data.Full))
	for period := range loads.Periods.Len() {
		name := v.periodName(period)
		if loads.Periods.Days > 0 {
			name = v.Problem.Date(loads.Periods.Bounds[period]).Format("Mon 2 Jan")
		}
		data.Periods = append(data.Periods, name)
	}
	pools, names := v.sortedLoads()
	bottleneck := loads.Bottleneck()
	for i, load := range pools {
		pool := pagePool{Name: Printable(names[i]), Members: v.poolSize(load.Pool)}
		for _, part := range load.ByPeriod {
			pool.Taken, pool.Capacity = append(pool.Taken, part.Taken), append(pool.Capacity, part.Capacity)
		}
		data.Pools = append(data.Pools, pool)
		if load == bottleneck {
			data.Bottleneck = i
			data.Note = fmt.Sprintf("The bottleneck is %s: %s. %s", v.poolTitle(load.Pool), v.strain(load), data.Note)
		}
	}
	return data
}

func (v *view) pageStock(material int32) pageStock {
	stock := &v.Stocks[material]
	data := pageStock{
		Opening: v.amount(stock.Opening), Received: v.amount(stock.Received), Made: v.amount(stock.Made),
		Taken: v.amount(stock.Taken), Lowest: v.amount(stock.Lowest), Highest: v.amount(stock.Highest),
	}
	if stock.ShortAt != shop.Never {
		data.ShortAt = &stock.ShortAt
	}
	for _, c := range stock.Changes {
		data.Changes = append(data.Changes, float64(c.At), float64(c.Op), v.amount(c.Amount), v.amount(c.Level))
	}
	return data
}
