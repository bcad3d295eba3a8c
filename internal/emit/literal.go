package emit

// This file is for a caller that has spelled its tags beforehand, and answers for their being
// well-formed and in scope. It may do so only where TakesLiterals allows.

// Literal is markup that is ready to be copied.
type Literal struct {
	// block is the start of Text, which is copied whole whatever the length.
	block [2][16]byte
	Text  string
}

// NewLiteral returns the Literal of a text.
func NewLiteral(text string) Literal {
	l := Literal{Text: text}
	first := copy(l.block[0][:], text)
	copy(l.block[1][:], text[first:])
	return l
}

// TakesLiterals reports whether the next child may be written as Literals, with elements to the
// given depth inside it: it is no root, has no prefixes to declare, and all is spelled the usual way.
func (w *Writer) TakesLiterals(levels int) bool {
	return w.depth > 0 && w.depth < w.Limits.Depth-levels && w.declared == len(w.wanted.list) && !w.respells
}

// TakesAttrLiteral reports whether ` name="` may be appended in place of BeginAttr, for a name with no prefix.
func (w *Writer) TakesAttrLiteral() bool {
	return w.open && !w.respells && len(w.tag.declarations) == 0
}

// Put writes a Literal.
func (w *Writer) Put(l *Literal) {
	const size = 32
	n := len(w.Out)
	if len(l.Text) > size || cap(w.Out)-n < size {
		w.Out = append(w.Out, l.Text...)
		return
	}
	// Two moves of 16 bytes are compiled inline, where one of 32, or of the true length, would be a call.
	room := (*[size]byte)(w.Out[n : n+size])
	*(*[16]byte)(room[:16]) = l.block[0]
	*(*[16]byte)(room[16:]) = l.block[1]
	w.Out = w.Out[:n+len(l.Text)]
}

// EndEmpty ends an element of Literals whose start tag is the last thing in Out.
func (w *Writer) EndEmpty(local string, endTag *Literal) {
	if w.LongEnd != nil && w.LongEnd(local) {
		w.Put(endTag)
	} else {
		w.Out = append(w.Out[:len(w.Out)-len(">")], "/>"...)
	}
}

// Outside is what Enter returns and Leave takes.
type Outside struct {
	space  string
	inline bool
}

// Enter notes that the content of an element of Literals, which is in the given namespace, comes next.
func (w *Writer) Enter(space string) Outside {
	outer := Outside{w.space, w.inline}
	w.space = space
	w.depth++
	return outer
}

// Leave ends what Enter began.
func (w *Writer) Leave(outer Outside) {
	w.space, w.inline = outer.space, outer.inline
	w.depth--
}

// TakeBack drops the output from Out[from] on, which is no more than one indented start tag.
func (w *Writer) TakeBack(from int) {
	spans := w.indents.spans
	if n := len(spans); n > 0 && spans[n-1].from >= from {
		w.indents.spans = spans[:n-1]
	}
	w.Out = w.Out[:from]
}
