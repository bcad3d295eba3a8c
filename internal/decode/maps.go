package decode

import (
	"fmt"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
)

// startMap makes way for a new map. One of an earlier occurrence waits in the cell.
func (m *machine) startMap(f *frame, p *plan.Part, how mode) {
	place := (*unsafe.Pointer)(m.at(f, p.Place))
	if how&appending != 0 && !m.isGiven(*place, p.List.Type, how) {
		m.cell(f, p.ListCell).ptr = *place
	}
	*place = nil
}

// finishMap moves the entries of the map at dst into that of an earlier occurrence, if there is one.
func (m *machine) finishMap(p *plan.Part, dst, earlier unsafe.Pointer, how mode) {
	place := (*unsafe.Pointer)(dst)
	if earlier != nil {
		entries, count := p.List.Entries.List(dst)
		*place = earlier
		for i := range count {
			if entry := p.Type.At(entries, i); !p.FirstKey || !p.List.Entries.Has(dst, entry) {
				p.List.Entries.Insert(dst, entry)
			}
		}
	}
	if how&given != 0 {
		m.noteMade(*place, p.List.Type, madeValue{})
	}
}

// insertEntry adds the entry that has just been read to its map.
func (m *machine) insertEntry(f *frame, p *plan.Part) bool {
	entry, dst := m.cell(f, p.ListCell).buffer.Data, m.at(f, p.Place)
	key := p.List.Inner.Inner.Fields[0].Node.Type
	var err *fault.Error
	switch {
	case !key.Hashable(entry):
		err = fault.New(fault.Unexpected, "the key holds a list or a map, and so cannot be a map's key")
	case p.FirstKey && p.List.Entries.Has(dst, entry), p.List.Entries.Insert(dst, entry):
		return true
	default:
		err = fault.New(fault.Unexpected, "the key %s is repeated", fault.Quote(fmt.Sprint(key.ValueAt(entry))))
		err = err.Advise("First on the Map keeps the first")
	}
	f.fail(p)
	return m.mismatch(m.atElement(err))
}
