package decode

import (
	"bytes"
	"encoding/xml"
	"io"

	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/scan"
)

// relay passes the elements of one run to one xml.Decoder. A Decoder cannot be told its line or
// its namespaces, so between elements it is fed the line ends that it has missed, and a wrapper
// element for each declaration in scope. Each of those is fed once, however many elements follow.
type relay struct {
	feed feed
	// decoder is nil if it has to be replaced. blank has read nothing but line ends, so that a
	// copy of it can take over without counting from the top.
	decoder, blank *xml.Decoder
	wrappers       []wrapper
	// share is that of the machine whose scanner gave the wrappers' serials.
	share *share
	// tags is the markup that the relay makes up, and copied is content that had to be respelled.
	tags, copied []byte
}

// wrapper is an element that the Decoder has open, for the sake of one declaration.
type wrapper struct {
	prefix, space string
	serial        int
}

// decode reads the current element, whose start tag ends on the given line or, if that is 0, on an unknown one.
func (r *relay) decode(m *machine, v any, start xml.StartElement, line int, content []byte) error {
	// An entity may have brought line ends that the document does not have.
	if r.decoder == nil || isPast(r.decoder, line) {
		r.restart(m, line)
	}
	d := r.decoder
	d.Strict, d.AutoClose, d.Entity, d.DefaultSpace = true, nil, nil, ""
	r.advance(d, line)
	err := r.matchScope(m)
	// Until the element has been read to its end, the Decoder is of no use for another.
	r.decoder = nil
	if err != nil {
		return err
	}

	name := m.s.Name()
	r.tags = append(append(append(r.tags[:0], '<'), name...), '>')
	r.tags = append(append(append(r.tags, "</"...), name...), '>')
	opening := len(name) + len("<>")
	r.feed = feed{part: r.tags[:opening], later: [2][]byte{content, r.tags[opening:]}}
	if _, err := d.Token(); err != nil {
		return err
	}
	err = d.DecodeElement(v, &start)
	if r.feed.isDrained() {
		r.decoder = d
	}
	r.feed = feed{}
	return err
}

func isPast(d *xml.Decoder, line int) bool {
	at, _ := d.InputPos()
	return line > 0 && at > line
}

func (r *relay) restart(m *machine, line int) {
	// Copies may share their table of prefixes. What is left in it shows only through an undeclared one.
	if r.blank == nil || isPast(r.blank, line) || m.Mode == scan.Lenient {
		r.blank = xml.NewDecoder(&r.feed)
	}
	r.advance(r.blank, line)
	r.decoder = new(*r.blank)
	r.feed = feed{part: []byte(`<_ xmlns="">`)}
	_, _ = r.decoder.Token() // it is well-formed
	for _, w := range r.wrappers {
		m.s.Spend(markup.RepeatCost(w.prefix, w.space), "repeated namespace declarations")
	}
	r.wrappers = r.wrappers[:0]
}

var lineEnds = bytes.Repeat([]byte("\n"), 4096)

// advance brings a Decoder to a line, by processing instructions that hold only line ends.
func (r *relay) advance(d *xml.Decoder, line int) {
	for at, _ := d.InputPos(); at < line; at += len(lineEnds) {
		r.tags = append(r.tags[:0], "<?_?>"...)
		r.feed = feed{part: r.tags[:3], later: [2][]byte{lineEnds[:min(line-at, len(lineEnds))], r.tags[3:]}}
		_, _ = d.RawToken() // it is well-formed
	}
}

// matchScope closes and opens wrappers until they are the scanner's declarations.
func (r *relay) matchScope(m *machine) error {
	bindingAt := func(i int) (w wrapper) {
		w.prefix, w.space, w.serial = m.s.BindingAt(i)
		return w
	}
	// A declaration that is still in scope vouches for those outside it.
	shared := min(len(r.wrappers), m.s.Bindings())
	kept := shared
	for kept > 0 && (r.share != m.share || r.wrappers[kept-1].serial != bindingAt(kept-1).serial) {
		kept--
	}
	r.share = m.share
	// A record usually declares what the one before it did.
	for ; kept < shared; kept++ {
		old, now := &r.wrappers[kept], bindingAt(kept)
		if old.prefix != now.prefix || old.space != now.space {
			break
		}
		old.serial = now.serial
	}

	r.tags = r.tags[:0]
	for range r.wrappers[kept:] {
		r.tags = append(r.tags, "</_>"...)
	}
	r.wrappers = r.wrappers[:kept]
	for i := kept; i < m.s.Bindings(); i++ {
		w := bindingAt(i)
		r.wrappers = append(r.wrappers, w)
		r.tags = append(markup.AppendDeclaration(append(r.tags, "<_"...), w.prefix, w.space), '>')
	}
	r.feed = feed{part: r.tags}
	for !r.feed.isDrained() {
		if _, err := r.decoder.Token(); err != nil {
			return err
		}
	}
	return nil
}

// feed is the input of a Decoder: up to three slices, one after the other.
type feed struct {
	part  []byte
	at    int
	later [2][]byte
}

// ReadByte keeps the Decoder from buffering, so that it never reads past the token that it returns.
func (f *feed) ReadByte() (byte, error) {
	for uint(f.at) >= uint(len(f.part)) {
		if f.isDrained() {
			return 0, io.EOF
		}
		*f = feed{part: f.later[0], later: [2][]byte{f.later[1]}}
	}
	f.at++
	return f.part[f.at-1], nil
}

// Read is there because NewDecoder asks for an io.Reader.
func (f *feed) Read(p []byte) (int, error) {
	for n := range p {
		var err error
		p[n], err = f.ReadByte()
		if err != nil {
			return n, err
		}
	}
	return len(p), nil
}

func (f *feed) isDrained() bool {
	return f.at == len(f.part) && len(f.later[0])+len(f.later[1]) == 0
}
