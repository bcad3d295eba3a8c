package plan

import (
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// writingPlan is what a Program was compiled from.
type writingPlan struct {
	source *shape.Node
	stream bool
}

// ForWriting returns the plan that a writer runs.
func (p *Program) ForWriting() (*Program, *fault.Error) { return p, nil }
