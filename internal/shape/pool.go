package shape

import "unsafe"

// Buffer is a reusable array of one type.
type Buffer struct {
	Data unsafe.Pointer
	Cap  int
	next *Buffer
}

// NewBuffer returns zeroed room for one value.
func NewBuffer(t *Type) *Buffer { return &Buffer{Data: t.New(), Cap: 1} }

// Grow makes room for more values, at least need, and keeps the first used.
func (b *Buffer) Grow(t *Type, used, need int) {
	b.Cap = max(2*b.Cap, need, 8)
	data := t.NewArray(b.Cap)
	t.Copy(data, b.Data, used)
	b.Data = data
}

// Pool keeps idle buffers, all zero, for one goroutine.
type Pool struct {
	free []*Buffer // by the ID of the type
}

// maxIdleBuffer is the size in bytes beyond which a buffer is not kept for later.
const maxIdleBuffer = 8 << 20

// Acquire returns zeroed room for at least one value.
func (p *Pool) Acquire(t *Type) *Buffer {
	if t.ID < len(p.free) {
		if b := p.free[t.ID]; b != nil {
			p.free[t.ID] = b.next
			return b
		}
	}
	return NewBuffer(t)
}

// Discard takes back a buffer whose first used values may be non-zero.
func (p *Pool) Discard(b *Buffer, t *Type, used int) {
	if uintptr(b.Cap)*t.Size > maxIdleBuffer {
		return
	}
	t.Clear(b.Data, used)
	if t.ID >= len(p.free) {
		p.free = append(p.free, make([]*Buffer, t.ID+1-len(p.free))...)
	}
	b.next, p.free[t.ID] = p.free[t.ID], b
}
