package xtest

import (
	"fmt"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// tally is how one Check or Convert has treated the values that were drawn for it. A test in
// which it accepts only an empty string, say, passes without having tried anything.
type tally struct {
	sync.Mutex
	label string
	// accepted leaves out zero values, and so does distinct, which stops growing at enoughValues.
	accepted, refused int
	distinct          map[string]bool
	reason            error
}

const (
	enoughValues = 10
	// A verdict takes leastRefusals, and more than starvedRatio of them for each acceptance.
	leastRefusals, starvedRatio = 100, 50
)

// tally notes that n has accepted a value, or refused one with err, which it returns.
func (s *survey) tally(n *shape.Node, value unsafe.Pointer, label string, err error) error {
	held, known := s.tallies.Load(n)
	if !known && err == nil {
		return nil
	}
	if !known {
		held, _ = s.tallies.LoadOrStore(n, &tally{label: label, distinct: make(map[string]bool)})
	}
	t := held.(*tally)
	t.Lock()
	defer t.Unlock()
	if err != nil {
		t.refused++
		t.reason = err
	} else if len(t.distinct) < enoughValues && !n.Type.IsZero(value) {
		t.accepted++
		t.distinct[showValue(n.Type.ValueAt(value), nil)] = true
	}
	return err
}

// starved returns an error if some Check or Convert has accepted almost nothing.
func (s *survey) starved() error {
	for _, n := range s.nodes {
		held, known := s.tallies.Load(n)
		if !known || s.notationOf(n).isRich {
			continue
		}
		t := held.(*tally)
		if t.refused >= leastRefusals && t.refused > starvedRatio*t.accepted && len(t.distinct) < enoughValues {
			return needsGenerator(n, t.label, fmt.Sprintf(
				"almost no draw was accepted, so the test shows little: %d were turned down (%v) and %d passed, zero values aside", t.refused, t.reason, t.accepted))
		}
	}
	return nil
}
