package scan

import "github.com/xmlcomb/x/internal/fault"

// element is an open element. With more than four fields, the compiler would build one on the
// stack and copy it, instead of keeping it in registers.
type element struct {
	start   int // of '<' in the window, until the element is pinned
	name    nameSize
	binding int // of its namespace
	number  int // in a list, or 0
}

// nameSize is the length of a whole name, and of its prefix with the colon.
type nameSize struct{ len, prefix int32 }

// pin is what an element needs once its start tag may leave the window: when the window slides
// or an entity takes its place. Roots are pinned at once, so that no fast path closes or leaves one.
type pin struct {
	fault.Position
	start  int64 // in the document's text
	nameAt int   // in names
}

// elements is the stack of open elements.
type elements struct {
	stack []element // stack[0] is the document
	pins  []pin     // for the outermost elements
	names []byte    // of the pinned elements
}

func (e *elements) depth() int    { return len(e.stack) - 1 }
func (e *elements) top() *element { return &e.stack[len(e.stack)-1] }

func (e *elements) push(start, prefixLen, nameLen, binding, number int) {
	e.stack = append(e.stack, element{start, nameSize{int32(nameLen), int32(prefixLen)}, binding, number})
}

func (e *elements) isPinned(depth int) bool { return depth < len(e.pins) }

// pinNext pins the outermost element that is not pinned.
func (e *elements) pinNext(w *window, at fault.Position, start int64) {
	name := e.name(w, len(e.pins))
	e.pins = append(e.pins, pin{at, start, len(e.names)})
	e.names = append(e.names, name...)
}

func (e *elements) pop() {
	depth := e.depth()
	if e.isPinned(depth) {
		e.names = e.names[:e.pins[depth].nameAt]
		e.pins = e.pins[:depth]
	}
	e.stack = e.stack[:depth]
}

// name returns the name of the element at a depth, as the document spells it.
func (e *elements) name(w *window, depth int) []byte {
	open := &e.stack[depth]
	if depth < len(e.pins) {
		return e.names[e.pins[depth].nameAt:][:open.name.len]
	}
	return w.buf[open.start+1:][:open.name.len]
}

// appendPath appends the path of the element at a depth. That of a deep one loses its middle.
func (e *elements) appendPath(dst []byte, w *window, depth int) []byte {
	const longestName = 256
	for i := 0; i < depth; i++ {
		if i == fault.PathEnds && depth > 2*fault.PathEnds {
			dst = append(dst, "/…"...)
			i = depth - fault.PathEnds
		}
		name := e.name(w, i+1)
		if len(name) > longestName {
			name = []byte(fault.Cut(name))
		}
		dst = fault.AppendStep(dst, name, e.stack[i+1].number)
	}
	return dst
}

// copyFrom makes e a copy of src, all of whose elements are pinned.
func (e *elements) copyFrom(src *elements) {
	e.stack = append(e.stack[:0], src.stack...)
	e.pins = append(e.pins[:0], src.pins...)
	e.names = append(e.names[:0], src.names...)
}

func (e *elements) recycled() elements {
	return elements{Recycle(e.stack), Recycle(e.pins), Recycle(e.names)}
}

// Depth returns the number of open elements.
func (in *input) Depth() int { return len(in.open.stack) - 1 }

// Name returns the current element's name as the document spells it.
func (in *input) Name() []byte { return in.open.name(&in.window, len(in.open.stack)-1) }

// Local returns the current element's local name.
func (in *input) Local() []byte { return in.Name()[in.open.top().name.prefix:] }

// Prefix returns the current element's prefix.
func (in *input) Prefix() []byte { return in.Name()[:max(in.open.top().name.prefix-1, 0)] }

// Prefixed reports whether the current element has a prefix.
func (in *input) Prefixed() bool { return in.open.top().name.prefix > 0 }

// Path returns the path of the current element.
func (in *input) Path() string { return in.PathAt(in.Depth()) }

// PathAt returns the path of the open element at a depth.
func (in *input) PathAt(depth int) string {
	var room [128]byte
	return string(in.open.appendPath(room[:0], &in.window, depth))
}

// AppendPath appends the path of the current element.
func (in *input) AppendPath(dst []byte) []byte {
	return in.open.appendPath(dst, &in.window, in.Depth())
}

// ElementPosition returns where the current element starts.
func (in *input) ElementPosition() fault.Position { return in.PositionAt(in.Depth()) }

// PositionAt returns where the open element at a depth starts.
func (in *input) PositionAt(depth int) fault.Position {
	if in.open.isPinned(depth) {
		return in.open.pins[depth].Position
	}
	return in.locate(in.open.stack[depth].start)
}

// pinAll pins every open element.
func (in *input) pinAll() {
	for _, e := range in.open.stack[len(in.open.pins):] {
		if !in.InEntity() {
			in.lines.advance(&in.window, e.start)
		}
		in.open.pinNext(&in.window, in.locate(e.start), in.offset(e.start))
	}
	in.checkOpenSize(0)
}

// checkOpenSize bounds the pinned names, together with namespaces of the given size.
func (in *input) checkOpenSize(namespaces int64) {
	if limit := in.Limits.held(); int64(len(in.open.names))+namespaces > limit {
		in.failLimit(0, "Value", limit, "the names and namespaces of the open elements take more than %d bytes")
	}
}
