package report

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Duration words a length of time as the reports do.
func Duration(p *shop.Problem, t shop.Time) string { return wording{problem: p}.duration(t) }

// Due words a job's due date as the user wrote it.
func Due(p *shop.Problem, job int32) string { return wording{problem: p}.due(job) }

// Unit returns the name of the problem's unit of time in the plural, or nothing without a clock.
func Unit(p *shop.Problem) string { return wording{problem: p}.unit() }
