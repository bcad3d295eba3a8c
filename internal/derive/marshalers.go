package derive

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"reflect"
	"runtime"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// marshaler describes a type with UnmarshalXML or MarshalXML. Those methods want the Decoder
// and Encoder of encoding/xml, which also serve for the method that a type lacks.
func marshaler(u usage) *shape.Node {
	pointers, _ := methodsOf[any](u.Type)
	n := leaf(shape.Custom, u.Type)
	n.Hand = &hand{u.Type, pointers, u.name}
	return n
}

// hand is a decode.Hand, an encode.Hand and an encode.ElementHand.
type hand struct {
	typ      reflect.Type
	pointers methods[any]
	name     string
}

func (*hand) CanWrite() bool { return true }

func (h *hand) Read(c *decode.Cursor, dst unsafe.Pointer) {
	tokens := &elementTokens{cursor: c, start: c.Start()}
	if err := xml.NewTokenDecoder(tokens).Decode(h.pointers.at(dst)); err != nil {
		c.Fail(fault.Wrap(fault.Value, err))
	}
}

// elementTokens reads the cursor's current element, with its own tags.
type elementTokens struct {
	cursor         *decode.Cursor
	start          xml.StartElement
	started, ended bool
}

func (e *elementTokens) Token() (xml.Token, error) {
	if !e.started {
		e.started = true
		return e.start, nil
	}
	if token := e.cursor.Token(); token != nil {
		return token, nil
	}
	if e.ended || e.cursor.Err() != nil {
		return nil, io.ErrUnexpectedEOF
	}
	e.ended = true
	return e.start.End(), nil
}

func (h *hand) WriteElement(w *encode.Writer, name xml.Name, src unsafe.Pointer) {
	if name.Local == plan.Wildcard {
		name = xml.Name{}
	} else if strings.Contains(h.name, ":") {
		name = xml.Name{Local: h.name}
	}
	if top := h.marshal(w, name, src); top != nil {
		top.writeContent(w)
	}
}

// Write serves where the element has been opened, as for a map's entry.
func (h *hand) Write(w *encode.Writer, src unsafe.Pointer) {
	switch top := h.marshal(w, xml.Name{}, src); {
	case top == nil:
	case len(top.content) != 1 || top.content[0].child == nil:
		w.Fail(fault.New(fault.Value, "%s must write exactly one element here", h.typ))
	default:
		top.content[0].child.writeInside(w)
	}
}

// marshal returns what a value writes for an element of the given name, or stops w and returns nil.
func (h *hand) marshal(w *encode.Writer, name xml.Name, src unsafe.Pointer) *element {
	if own, named := nameTag(h.typ); name.Local == "" && named {
		name = xml.Name{Space: own.space, Local: own.name}
	} else if name.Local == "" {
		name.Local = h.name
	}
	text, err := encodeElement(h.pointers.at(src), name)
	var top *element
	if err == nil {
		top, err = parseMarkup(text)
	}
	if errors.Is(err, errRunaway) {
		w.Fail(fault.Wrap(fault.Limit, err))
	} else if err != nil {
		w.Fail(fault.Wrap(fault.Value, err))
	}
	return top
}

func encodeElement(v any, name xml.Name) (text []byte, err error) {
	defer func() {
		if p := recover(); p == errRunaway {
			err = errRunaway
		} else if p != nil {
			panic(p)
		}
	}()
	var out guardedBuffer
	e := xml.NewEncoder(&out)
	if err := e.EncodeElement(v, xml.StartElement{Name: name}); err != nil {
		return nil, err
	}
	err = e.Close()
	return out.text.Bytes(), err
}

var errRunaway = errors.New("the value is nested too deep for encoding/xml to write; it may have a cycle")

// guardedBuffer stops an xml.Encoder that is going round a cycle, before the stack overflows.
// It has to panic: the Encoder looks at errors only on its way back up.
type guardedBuffer struct{ text bytes.Buffer }

func (b *guardedBuffer) Write(p []byte) (int, error) {
	const mostFrames = 100_000
	var frame [1]uintptr
	if b.text.Len() > 0 && runtime.Callers(mostFrames, frame[:]) > 0 {
		panic(errRunaway)
	}
	return b.text.Write(p)
}
