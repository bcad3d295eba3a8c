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
	// Before is how many values are in earlier segments, after Extend. next is the latest of those
	// or, in a Pool, the next idle buffer.
	Before int
	next   *Buffer
}

// NewBuffer returns zeroed room for one value.
func NewBuffer(t *Type) *Buffer { return &Buffer{Data: t.New(), Cap: 1} }

// Grow moves the first used values to an array with room for more, at least need.
// The old array is left as it is.
func (b *Buffer) Grow(t *Type, used, need int) { b.move(t, used, max(2*b.Cap, need, 8)) }

// segmentSize is the size in bytes of a further segment of a Buffer.
const segmentSize = 1 << 20

// Extend gives a full buffer room for more, like Grow. Once scratch is too large for a Pool, its
// values stay where they are and a new segment takes the next ones, until Gather.
func (b *Buffer) Extend(t *Type) {
	if b.Kept || b.Before == 0 && uintptr(b.Cap)*t.Size <= maxIdleBuffer/2 {
		b.Grow(t, b.Cap, 0)
		return
	}
	full, size := *b, max(int(segmentSize/t.Size), 1)
	*b = Buffer{Data: t.NewArray(size), Cap: size, Before: full.Before + full.Cap, next: &full}
}

// Gather returns the first count values of a scratch buffer as a new array, and takes the buffer back.
func (p *Pool) Gather(b *Buffer, t *Type, count int) unsafe.Pointer {
	if b.Before == 0 {
		items := t.Clone(b.Data, count)
		p.Discard(b, t, count)
		return items
	}
	items := t.NewArray(count)
	for ; b.Before > 0; b = b.next {
		t.Copy(t.At(items, b.Before), b.Data, count-b.Before)
		count = b.Before
	}
	t.Copy(items, b.Data, count)
	p.Discard(b, t, count)
	return items
}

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
		p.free[t.ID], b.next = b.next, nil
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
