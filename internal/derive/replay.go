package derive

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// What a MarshalXML method writes is parsed and written again through the Writer, so that it is
// checked, indented and transcoded like all else.

// element is parsed markup. The Space of its names is their prefix.
type element struct {
	xml.StartElement
	content []piece
}

// piece is a child, a comment or text.
type piece struct {
	child          *element
	text           string
	comment, cdata bool
}

// parseMarkup returns a nameless element whose content is the markup.
func parseMarkup(text []byte) (*element, error) {
	d := xml.NewDecoder(bytes.NewReader(text))
	open := []*element{{}}
	for {
		rest, current := text[d.InputOffset():], open[len(open)-1]
		token, err := d.RawToken()
		if err == io.EOF && len(open) == 1 {
			return current, nil
		} else if err != nil {
			return nil, fmt.Errorf("the output of MarshalXML is not well-formed: %w", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			child := &element{StartElement: token}
			current.content, open = append(current.content, piece{child: child}), append(open, child)
		case xml.EndElement:
			if token.Name != current.Name {
				return nil, fmt.Errorf("the output of MarshalXML is not well-formed: it has a stray </%s>", spelled(token.Name))
			}
			open = open[:len(open)-1]
		case xml.CharData:
			current.content = append(current.content, piece{text: string(token), cdata: bytes.HasPrefix(rest, []byte("<![CDATA["))})
		case xml.Comment:
			current.content = append(current.content, piece{text: string(token), comment: true})
		default:
			return nil, errors.New("the output of MarshalXML can hold elements, text and comments, but no processing instruction or directive")
		}
	}
}

func spelled(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}

// declared returns the prefix that an attribute declares, if it is a declaration.
func declared(attr xml.Attr) (prefix string, ok bool) {
	if attr.Name.Space == "xmlns" {
		return attr.Name.Local, true
	}
	return "", attr.Name == xml.Name{Local: "xmlns"}
}

// ownSpace returns the namespace that e declares for its own name, if it does.
func (e *element) ownSpace() (string, bool) {
	for _, attr := range e.Attr {
		if prefix, ok := declared(attr); ok && prefix == e.Name.Space {
			return attr.Value, true
		}
	}
	return "", false
}

func (e *element) writeInside(w *encode.Writer) {
	for _, attr := range e.Attr {
		if prefix, ok := declared(attr); ok {
			w.Namespace(prefix, attr.Value)
		}
	}
	for _, attr := range e.Attr {
		if _, ok := declared(attr); !ok {
			w.Attr(spelled(attr.Name), attr.Value)
		}
	}
	e.writeContent(w)
}

var cdataText = sync.OnceValue(func() *plan.Program {
	program, _ := plan.Compile(around(shape.CDATA, "", builtin(shape.String, stringType)))
	return program
})

func (e *element) writeContent(w *encode.Writer) {
	if slices.ContainsFunc(e.content, func(p piece) bool { return p.child == nil && !p.comment }) {
		// This keeps indentation out of the text.
		w.Text("")
	}
	var bound xml.Name
	for i := range e.content {
		switch p := &e.content[i]; {
		case p.comment:
			w.Comment(p.text)
		case p.cdata:
			w.Write(cdataText(), unsafe.Pointer(&p.text))
		case p.child == nil:
			w.Text(p.text)
		default:
			name, prefix := spelled(p.child.Name), p.child.Name.Space
			space, declares := p.child.ownSpace()
			if binding := (xml.Name{Space: space, Local: prefix}); declares && prefix == "" {
				name = "{" + space + "}" + name
			} else if declares && binding != bound {
				// The Writer must know a prefix before it starts the element.
				w.Namespace(prefix, space)
				bound = binding
			}
			w.Child(name, func() { p.child.writeInside(w) })
		}
	}
}
