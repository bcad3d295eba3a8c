package shape

import "unsafe"

// Stock cuts the small lists and pointer targets of one result from chunks. That spares each an
// allocation, and a list is read in its final place. A chunk is at most a quarter of what the
// result already holds of its type, so small results waste nothing.
type Stock struct {
	shelves []*shelf // by the ID of the type
	used    []*shelf
}

// shelf is the chunks of one type.
type shelf struct {
	// lists has a chunk for each list that is open at one time. Any further ones do without.
	lists [4]Buffer
	open  [4]bool
	// single is the chunk of pointer targets, and of arrays whose length is known.
	single Buffer
	// total counts the values in the result, and latest the items of its latest list.
	total, latest int
	used          bool
}

const (
	// A chunk has smallChunk bytes or, if that is more, room for listsPerChunk lists, up to largeChunk.
	// These bound the memory that one small part of a result keeps alive.
	smallChunk    = 8 << 10
	largeChunk    = 256 << 10
	listsPerChunk = 16
)

func (s *Stock) shelf(t *Type) *shelf {
	if t.ID < len(s.shelves) && s.shelves[t.ID] != nil && s.shelves[t.ID].used {
		return s.shelves[t.ID]
	}
	return s.use(t)
}

func (s *Stock) use(t *Type) *shelf {
	if t.ID >= len(s.shelves) {
		s.shelves = append(s.shelves, make([]*shelf, t.ID+1-len(s.shelves))...)
	}
	if s.shelves[t.ID] == nil {
		s.shelves[t.ID] = new(shelf)
	}
	sh := s.shelves[t.ID]
	sh.used = true
	s.used = append(s.used, sh)
	return sh
}

// Reset forgets the chunks, which belong to the result.
func (s *Stock) Reset() {
	for _, sh := range s.used {
		*sh = shelf{}
	}
	s.used = s.used[:0]
}

// chunkSize returns how many values the next chunk has, for lists of about the given length.
// It is 0 if a chunk would not pay.
func (sh *shelf) chunkSize(t *Type, length int) int {
	if t.Size == 0 {
		return 0
	}
	size := max(int(smallChunk/t.Size), min(listsPerChunk*length, int(largeChunk/t.Size)))
	lists := min(size, sh.total/4) / length
	if lists < 2 {
		return 0
	}
	return lists * length
}

// New returns a new value of type t.
func (s *Stock) New(t *Type) unsafe.Pointer {
	sh := s.shelf(t)
	sh.total++
	if sh.single.Cap == 0 {
		size := sh.chunkSize(t, 1)
		if size == 0 {
			return t.New()
		}
		sh.single.move(t, 0, size)
	}
	return sh.single.cut(t, 1)
}

// NewArray returns a new array of type t, which is not empty.
func (s *Stock) NewArray(t *Type, length int) unsafe.Pointer {
	sh := s.shelf(t)
	sh.total += length
	if sh.single.Cap < length {
		size := sh.chunkSize(t, length)
		if size == 0 {
			return t.NewArray(length)
		}
		sh.single.move(t, 0, size)
	}
	return sh.single.cut(t, length)
}

// cut takes the first count values out of b.
func (b *Buffer) cut(t *Type, count int) unsafe.Pointer {
	data := b.Data
	b.Cap -= count
	if b.Cap > 0 {
		b.Data = t.At(data, count)
	} else {
		// A pointer past the end of an array would be one into its neighbour.
		b.Data = nil
	}
	return data
}

// Open returns a chunk, with room for at least one item, in which a list may grow until Close.
// If there is none, it returns nil.
func (s *Stock) Open(t *Type) *Buffer {
	sh := s.shelf(t)
	for i, open := range &sh.open {
		if open {
			continue
		}
		b := &sh.lists[i]
		if b.Cap == 0 {
			b.Kept, b.shelf = true, sh
			if !b.Renew(t, 0) {
				return nil
			}
		}
		sh.open[i] = true
		return b
	}
	return nil
}

// IsChunk reports whether b comes from Open.
func (b *Buffer) IsChunk() bool { return b.shelf != nil }

// Renew moves the items in a full chunk to a new one, and reports whether that pays.
func (b *Buffer) Renew(t *Type, count int) bool {
	size := b.shelf.chunkSize(t, max(b.shelf.latest, count+1))
	if size > 0 {
		b.move(t, count, size)
	}
	return size > 0
}

// Close ends the list of count items in a chunk, and returns them.
func (b *Buffer) Close(t *Type, count int) unsafe.Pointer {
	sh := b.shelf
	for i := range sh.lists {
		if b == &sh.lists[i] {
			sh.open[i] = false
			break
		}
	}
	sh.total += count
	sh.latest = count
	return b.cut(t, count)
}

// Count notes a list that has been allocated by itself.
func (s *Stock) Count(t *Type, count int) {
	sh := s.shelf(t)
	sh.total += count
	sh.latest = count
}
