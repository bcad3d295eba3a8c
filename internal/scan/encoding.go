package scan

import (
	"bytes"
	"io"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
)

// head is the raw start of the input, read before its encoding is known.
type head struct {
	reader io.Reader
	bytes  []byte
	err    error
}

// holds reports whether there is a byte i, reading no more than it must.
func (h *head) holds(i int) bool {
	for i >= len(h.bytes) {
		if h.err != nil || len(h.bytes) == cap(h.bytes) {
			return false
		}
		var n int
		n, h.err = ReadSome(h.reader, h.bytes[len(h.bytes):cap(h.bytes)])
		h.bytes = h.bytes[:len(h.bytes)+n]
	}
	return true
}

// at is h's lookahead.
func (h *head) at(i int) byte {
	if h.holds(i) {
		return h.bytes[i]
	}
	return 0
}

// detection is what the first bytes say of the encoding.
type detection struct {
	encoding *charset.Encoding // nil for UTF-8
	sniffed  *charset.Encoding // by the mark or the bytes' width alone
	bom      int               // the length of the byte-order marks
}

// detect settles the encoding. The byte-order mark or the bytes' width comes first, then the
// Charset option, then the label. Unless exact is set, a name may mean its superset.
func (h *head) detect(o *Options, exact bool) (detection, *fault.Error) {
	d := h.sniff(o)
	certain := d.bom > 0 || d.sniffed != nil && d.sniffed.Unit() > 1
	if o.Charset != "" {
		named := charset.Lookup(o.Charset, exact)
		if named == nil {
			return d, fault.New(fault.Definition, "Charset: unknown encoding %q", o.Charset)
		}
		if !certain {
			d.encoding = named
		}
	} else if !certain {
		d.encoding = h.labelled(o, d.sniffed, exact)
	}
	if d.encoding == charset.UTF8 {
		d.encoding = nil
	}
	return d, nil
}

// sniff looks for a byte-order mark or the width of the characters.
func (h *head) sniff(o *Options) detection {
	// That takes four bytes, but a peer that has sent "<a>" may be waiting for an answer.
	plainStart := h.at(0) == '<' && h.at(1) != 0
	if !plainStart && !h.holds(3) && h.err != io.EOF { //nolint:errorlint // only io.EOF itself is an orderly end
		h.bytes = h.bytes[:0] // too few to judge: the reader's error is the cause
	}
	var d detection
	d.sniffed, d.bom = charset.Sniff(h.bytes[:min(4, len(h.bytes))])
	d.encoding = d.sniffed
	if d.bom == 0 || o.Mode == Strict || o.Fragment { // in a fragment, a second mark may be text
		return d
	}
	size := d.bom
	for i := size; h.holds(i) && h.bytes[i] == h.bytes[i%size]; i++ {
		d.bom = i + 1 - (i+1)%size
	}
	return d
}

// labelled returns the one-byte-wide encoding that the declaration names, or else family,
// which is nil for ASCII's kin. The declaration's parser refuses the labels passed over here.
func (h *head) labelled(o *Options, family *charset.Encoding, exact bool) *charset.Encoding {
	text := h
	if family != nil {
		// A bad byte only shortens the text; the real pass reports it.
		text = &head{reader: family.NewReader(h.replay()), bytes: make([]byte, 0, windowSize)}
	}
	label := text.label(o)
	if len(label) == 0 || isUTF8Label(label) {
		return family
	}
	named := charset.Lookup(string(label), exact)
	if named == nil || named.Unit() > 1 || named.ASCIICompatible() != (family == nil) {
		return family
	}
	return named
}

// label returns the label of an input that is like ASCII, unless it has none or the usual one.
func (h *head) label(o *Options) []byte {
	if startsWithUsualDeclaration(h.bytes) {
		return nil
	}
	at := lookahead(h.at)
	start, ok := at.declaration(o)
	if !ok {
		return nil
	}
	end := at.past(start, ">")
	return Label(h.bytes[start:end])
}

// replay returns a reader of h's bytes from the start, which reads more of them on demand.
func (h *head) replay() io.Reader { return &headReader{head: h} }

type headReader struct {
	*head
	done int
}

func (r *headReader) Read(p []byte) (int, error) {
	if !r.holds(r.done) {
		return 0, io.EOF
	}
	n := copy(p, r.bytes[r.done:])
	r.done += n
	return n, nil
}

// isUTF8Label spares the usual label a look-up.
func isUTF8Label(label []byte) bool { return bytes.EqualFold(label, []byte("utf-8")) }

// begin settles the encoding and admits the first bytes.
func (in *input) begin() {
	in.source.wrap(&in.Options)
	h := &in.source.first
	*h = head{reader: in.source.reader, bytes: in.buf[margin : margin : margin+windowSize]}
	d, err := h.detect(&in.Options, in.Mode == Strict)
	if err != nil {
		in.seal(margin)
		in.Stop(err)
		return
	}
	in.doc.looksLike = formatOf(h.bytes)
	in.doc.sniffed, in.doc.marked = d.sniffed, d.bom > 0
	in.lines.encoding, in.lines.base.Offset = d.encoding, int64(d.bom)
	if d.encoding != nil {
		in.source.transcode(d.encoding, h.bytes[d.bom:], h.err)
		in.seal(margin)
		return
	}
	if d.bom > 0 {
		h.bytes = h.bytes[:copy(h.bytes, h.bytes[d.bom:])]
	}
	in.admit(len(h.bytes), h.err)
}

// Encoding returns the input's encoding, once the first token has been read. It is nil for UTF-8.
func (in *input) Encoding() *charset.Encoding { return in.lines.encoding }

// checkLabel holds the declared label, at i, against the encoding in use.
func (p declarationParser) checkLabel(i int, label []byte) {
	actual := p.Encoding()
	if actual == nil {
		actual = charset.UTF8
	}
	if p.Charset != "" || actual == charset.UTF8 && isUTF8Label(label) {
		return
	}
	named := charset.Lookup(string(label), p.Mode == Strict)
	evident := p.doc.marked || actual.Unit() > 1
	switch {
	case named != nil && (named.Name() == actual.Name() || named.AnyOrder() && named.Unit() == actual.Unit()):
	case named == nil && (!evident || p.Mode == Strict):
		p.fail(i, "unknown encoding %s (the Charset option overrides the label)", fault.Quote(label))
	case p.Mode == Strict || !evident && named.Unit() == 1:
		p.fail(i, "the declaration says %s, but the bytes are %s (the Charset option overrides the label)",
			fault.Quote(label), actual.Name())
	}
}

// formatOf names the common formats that are mistaken for XML, by their first bytes.
func formatOf(first []byte) string {
	if len(first) == 0 || first[0] == '<' {
		return ""
	}
	for _, format := range [...]struct{ magic, name string }{
		{"\x1f\x8b", "gzip data; decompress it first, as the Decompress() option does"},
		{"PK\x03\x04", "a zip archive; open the XML file inside it"},
		{"BZh", "bzip2 data; decompress it first, as the Decompress() option does"},
		{"\xfd7zX", "xz data; decompress it first"},
		{"\x28\xb5\x2f\xfd", "zstd data; decompress it first"},
		{"%PDF", "a PDF file"},
		{"bpli", "a binary property list"},
	} {
		if len(first) >= len(format.magic) && string(first[:len(format.magic)]) == format.magic {
			return format.name
		}
	}
	return ""
}
