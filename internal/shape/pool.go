package shape

import "unsafe"

// Buffer is room for values of one type.
type Buffer struct {
	Data unsafe.Pointer
	Cap  int
	// Kept is whether the values stay with the user. Otherwise this is scratch, to be cleared and reused.
	Kept bool
	// shelf is set in a chunk of a Stock.
	shelf *shelf
	next  *Buffer
}

// NewBuffer returns zeroed room for one value.
func NewBuffer(t *Type) *Buffer { return &Buffer{Data: t.New(), Cap: 1} }

// Grow moves the first used values to an array with room for more, at least need.
// The old array is left as it is.
func (b *Buffer) Grow(t *Type, used, need int) { b.move(t, used, max(2*b.Cap, need, 8)) }

func (b *Buffer) move(t *Type, used, size int) {
	data := t.NewArray(size)
	if used > 0 {
		t.Copy(data, b.Data, used)
	}
	b.Data, b.Cap = data, size
}

// Pool keeps idle buffers, all zero, for one goroutine.
type Pool struct {
	free []*Buffer // by the ID of the type
}

// maxIdleBuffer is the size in bytes beyond which a buffer is not kept for later.
const maxIdleBuffer = 8 << 20

// Acquire returns zeroed room for at least one value. For a type that is Lent, it is new and Kept.
func (p *Pool) Acquire(t *Type) *Buffer { return p.AcquireFor(t, t.Lent) }

// AcquireFor is Acquire for a caller that knows better whether the room will be lent.
func (p *Pool) AcquireFor(t *Type, lent bool) *Buffer {
	if !lent && t.ID < len(p.free) && p.free[t.ID] != nil {
		b := p.free[t.ID]
		p.free[t.ID] = b.next
		return b
	}
	b := NewBuffer(t)
	b.Kept = lent
	return b
}

// Discard takes back a buffer whose first used values may be non-zero.
func (p *Pool) Discard(b *Buffer, t *Type, used int) {
	if b.Kept || uintptr(b.Cap)*t.Size > maxIdleBuffer {
		return
	}
	t.Clear(b.Data, used)
	if t.ID >= len(p.free) {
		p.free = append(p.free, make([]*Buffer, t.ID+1-len(p.free))...)
	}
	b.next, p.free[t.ID] = p.free[t.ID], b
}
