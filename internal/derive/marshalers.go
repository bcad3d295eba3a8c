package derive

import (
	"bytes"
	"encoding/xml"
	"errors"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// marshaler describes a type with UnmarshalXML or MarshalXML. Those methods want the Decoder
// and Encoder of encoding/xml, which also serve for the method that a type lacks.
func marshaler(u usage) *shape.Node {
	pointers, _ := methodsOf[any](u.Type)
	n := leaf(shape.Custom, u.Type)
	n.Hand = &hand{u.Type, n.Type, pointers, u.name}
	return n
}

// hand is a decode.Hand, an encode.Hand and an encode.ElementHand.
type hand struct {
	typ      reflect.Type
	memory   *shape.Type
	pointers methods[any]
	name     string
}

func (*hand) CanWrite() bool { return true }

var innerXML = sync.OnceValue(func() *plan.Program {
	program, _ := plan.Compile(leaf(shape.InnerXML, stringType))
	return program
})

// Read gives encoding/xml markup rather than tokens, from which it would leave innerxml fields empty.
func (h *hand) Read(c *decode.Cursor, dst unsafe.Pointer) {
	start := c.Start()
	var content string
	if c.Read(innerXML(), unsafe.Pointer(&content)); c.Err() != nil {
		return
	}
	// The tags serve only to end the element under its own name. The content declares what it needs.
	name, declaration := start.Name.Local, []byte(nil)
	if start.Name.Space != "" {
		name, declaration = "_:"+name, markup.AppendDeclaration(nil, "_", start.Name.Space)
	}
	if !h.memory.IsZero(dst) {
		// What DecodeInto was given must not change before all has been read.
		h.memory.CopyDeep(dst, dst)
	}
	d := xml.NewDecoder(strings.NewReader("<" + name + string(declaration) + ">" + content + "</" + name + ">"))
	_, err := d.Token()
	if err == nil {
		err = d.DecodeElement(h.pointers.at(dst), &start)
	}
	if err != nil {
		c.Fail(fault.Wrap(fault.Value, err))
	}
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
