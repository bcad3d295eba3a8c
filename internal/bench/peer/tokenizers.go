package peer

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"

	"github.com/muktihari/xmltokenizer"
	"github.com/orisano/gosax"
)

// A Tokenizer is a Go parser that is run over a document to no other end than
// counting its elements.
type Tokenizer struct {
	Name  string
	Count func(doc []byte) (elements int, err error)
	// Unchecked says what it lets pass, or leaves undone.
	Unchecked string
}

// Tokenizers are the Go peers for checking.
var Tokenizers = []Tokenizer{
	{"encoding/xml", CountElements, "repeated attributes, undeclared prefixes, several roots, text outside the root, characters in comments and instructions"},
	{"gosax", countWithGosax, "names, nesting, references, UTF-8, characters, namespaces, repeated attributes, several roots (it only finds where each tag ends)"},
	{"xmltokenizer", countWithXMLTokenizer, "names, nesting, references, UTF-8, characters, namespaces, repeated attributes, several roots"},
}

// CountElements counts with encoding/xml, against which the other peers' counts are held.
func CountElements(doc []byte) (n int, err error) {
	d := xml.NewDecoder(bytes.NewReader(doc))
	for {
		token, err := d.Token()
		if err != nil {
			return n, unlessEOF(err)
		}
		if _, ok := token.(xml.StartElement); ok {
			n++
		}
	}
}

func countWithGosax(doc []byte) (n int, err error) {
	s := saxPool.Get().(*sax)
	defer saxPool.Put(s)
	s.events.Reset(bytes.NewReader(doc))
	for {
		e, err := s.events.Event()
		if err != nil || e.Type() == gosax.EventEOF {
			return n, err
		}
		if e.Type() == gosax.EventStart {
			n++
		}
	}
}

func countWithXMLTokenizer(doc []byte) (n int, err error) {
	// It is not pooled: Reset parses what the last document left in the buffer.
	t := xmltokenizer.New(bytes.NewReader(doc), xmltokenizer.WithAutoGrowBufferMaxLimitSize(len(doc)+bufferSize))
	for {
		token, err := t.Token()
		if err != nil {
			return n, unlessEOF(err)
		}
		if len(token.Name.Full) > 0 && !token.IsEndElement {
			n++
		}
	}
}

func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
