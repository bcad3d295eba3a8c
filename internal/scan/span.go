package scan

import "bytes"

// Span is a range of the document's text: its UTF-8 after the byte-order mark, with Lenient's
// repairs made. An Original maps it to the bytes of the input.
type Span struct{ Start, End int64 }

// Span returns the spelling of the latest token of Next, NextToken, NextTag or NextText. The End
// of a tag that closes itself is empty. Inside an entity it is the document's reference.
func (s *Scanner) Span() Span {
	if s.InEntity() {
		return Span{s.expansion.referenceStart, s.Consumed()}
	}
	return Span{s.offset(s.token.start), s.offset(s.pos)}
}

// Rewritten reports whether the latest token of Next or NextToken relies on the DTD, on
// Options.Entities or on a tolerance, and so would not mean the same in another document.
func (s *Scanner) Rewritten() bool { return s.token.rewritten || s.InEntity() }

// TagStart returns where the current element's start tag begins, or its entity's reference.
func (s *Scanner) TagStart() int64 {
	if depth := s.Depth(); s.open.isPinned(depth) {
		return s.open.pins[depth].start
	}
	return s.offset(s.open.top().start)
}

// Origin is where an attribute came from.
type Origin uint8

// The origins. A Written value may still hold references.
const (
	Written    Origin = iota
	FromEntity        // the whole tag stands in an entity
	Defaulted         // the DTD gave it
)

// AttrSpans is the spelling of an attribute. Unless it is Written, only Origin is set.
type AttrSpans struct {
	// Value lies between the quotes.
	Name, Value Span
	Quote       byte
	Origin      Origin
}

// AttrSpans returns the spelling of an attribute of s.Tag.
func (s *Scanner) AttrSpans(a *Attr) AttrSpans {
	switch {
	case a.flags&defaulted != 0:
		return AttrSpans{Origin: Defaulted}
	case s.InEntity():
		return AttrSpans{Origin: FromEntity}
	}
	// The tag has been checked, so the first quote after the name opens the value.
	nameEnd := a.name + int(a.nameLen)
	value := nameEnd + bytes.IndexAny(s.buf[nameEnd:], `"'`) + 1
	quote := s.buf[value-1]
	valueEnd := value + bytes.IndexByte(s.buf[value:], quote)
	return AttrSpans{
		Name:  Span{s.offset(a.name), s.offset(nameEnd)},
		Value: Span{s.offset(value), s.offset(valueEnd)},
		Quote: quote,
	}
}
