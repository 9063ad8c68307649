package memetic

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/flowline"
	"github.com/jobshop-operator/jobshop/internal/search/improve/general"
	"github.com/jobshop-operator/jobshop/internal/search/improve/nowait"
	"github.com/jobshop-operator/jobshop/internal/search/improve/reassign"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/search/improve/window"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// methods lists the local searches from the most special to the most general.
var methods = []*improve.Method{
	&flowline.Method,
	&window.Method,
	&tabu.Method,
	&reassign.Method,
	&nowait.Method,
	&general.Method,
}

// methodFor returns the first method that supports a goal. The last supports all.
func methodFor(p *shop.Problem, goal *search.Goal) *improve.Method {
	features := p.Features()
	for _, method := range methods {
		if method.Supports(p, features, goal) {
			return method
		}
	}
	return methods[len(methods)-1]
}
