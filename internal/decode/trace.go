package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
)

// Tracer is told which part of a plan reads each element.
type Tracer interface {
	// Enter says that a claim has taken the element that has just started, or a repeat that First skips.
	Enter(c *plan.Claim)
	// Body says which Body reads the current element, unless it is a leaf or is skipped.
	Body(b *plan.Body)
	// Item says that an item of a repeated Sequence begins, before the Enter of its first child.
	Item(repeat *plan.Part)
	// EndItem says that the item is complete, and is value.
	EndItem(repeat *plan.Part, value unsafe.Pointer)
	// Leave says that the element is at its End. value is the occurrence, or nil for a wrapper or a skipped repeat.
	Leave(value unsafe.Pointer)
}
