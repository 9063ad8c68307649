package search

import (
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Support lists the rules that an algorithm keeps and the objectives that it minimises.
type Support struct {
	Features   shop.Features
	Objectives []objective.Objective
}

// Restricted is an Algorithm that may be given only what it lists.
type Restricted interface {
	Supports() Support
}

// Check returns an error that names what the lists lack. It reads as the rest of a sentence about the algorithm.
func (s Support) Check(p *shop.Problem, objectives []objective.Objective) error {
	if missing := p.Features() &^ s.Features; missing != 0 {
		return fmt.Errorf("cannot keep these rules of the shop: %s", missing)
	}
	for _, o := range objectives {
		if !slices.Contains(s.Objectives, o) {
			return fmt.Errorf("cannot minimise %s", o)
		}
	}
	return nil
}
