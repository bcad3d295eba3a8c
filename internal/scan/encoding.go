package scan

import (
	"bytes"
	"io"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
)

// head is the raw start of the input, read before its encoding is known.
type head struct {
	reader io.Reader
	bytes  []byte
	err    error
}

// at returns byte i, reading no more than it must.
func (h *head) at(i int) (byte, bool) {
	for i >= len(h.bytes) {
		if h.err != nil || len(h.bytes) == cap(h.bytes) {
			return 0, false
		}
		var n int
		n, h.err = ReadSome(h.reader, h.bytes[len(h.bytes):cap(h.bytes)])
		h.bytes = h.bytes[:len(h.bytes)+n]
	}
	return h.bytes[i], true
}

// through returns the bytes from i up to the next delimiter.
func (h *head) through(i int, delimiter byte) []byte {
	for j := i; ; j++ {
		if c, ok := h.at(j); !ok || c == delimiter {
			return h.bytes[i:j]
		}
	}
}

// declaration returns the XML declaration of an input that is like ASCII, if it has one.
func (h *head) declaration() []byte {
	i := 0
	for c, _ := h.at(i); lexical.IsSpace(c); c, _ = h.at(i) {
		i++
	}
	for j, want := range []byte("<?xml") {
		if c, _ := h.at(i + j); c != want {
			return nil
		}
	}
	if c, _ := h.at(i + len("<?xml")); !lexical.IsSpace(c) {
		return nil
	}
	return h.through(i, '>')
}

// Label returns the encoding that an XML declaration names. It does not check the declaration.
func Label(declaration []byte) []byte {
	_, rest, _ := bytes.Cut(declaration, []byte("encoding"))
	rest = bytes.TrimLeft(rest, "= \t\r\n")
	if len(rest) == 0 {
		return nil
	}
	label, _, _ := bytes.Cut(rest[1:], rest[:1])
	return label
}

// isUTF8Label spares the usual label a look-up.
func isUTF8Label(label []byte) bool { return bytes.EqualFold(label, []byte("utf-8")) }

// detection is what the first bytes say of the encoding.
type detection struct {
	encoding *charset.Encoding // nil for UTF-8
	sniffed  *charset.Encoding // by the mark or the bytes' width alone
	bom      int               // the length of the byte-order mark
}

// detect settles the encoding. The byte-order mark or the bytes' width comes first, then the
// Charset option, then the label. Unless exact is set, a name may mean its superset.
func (h *head) detect(o *Options, exact bool) (detection, *fault.Error) {
	var d detection
	d.sniffed, d.bom = charset.Sniff(h.bytes[:min(4, len(h.bytes))])
	d.encoding = d.sniffed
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
		d.encoding = h.labelled(d.sniffed, exact)
	}
	if d.encoding == charset.UTF8 {
		d.encoding = nil
	}
	return d, nil
}

// detect settles the encoding and admits the first bytes.
func (s *Scanner) detect() {
	h := head{reader: s.reader, bytes: s.buf[margin : margin : margin+windowSize]}
	if _, ok := h.at(3); !ok && h.err != io.EOF { //nolint:errorlint // only io.EOF itself is an orderly end
		h.bytes = nil // too few to judge: the reader's error is the cause
	}
	s.looksLike = formatOf(h.bytes)
	d, err := h.detect(&s.Options, s.Mode == Strict)
	if err != nil {
		s.seal(margin)
		s.Stop(err)
		return
	}
	s.sniffed, s.marked = d.sniffed, d.bom > 0
	s.here.Offset = int64(d.bom)
	if d.encoding == nil {
		if d.bom > 0 {
			h.bytes = h.bytes[:copy(h.bytes, h.bytes[d.bom:])]
		}
		s.admit(len(h.bytes), h.err)
		return
	}
	rest := s.reader
	if h.err != nil {
		rest = FailingReader{h.err}
	}
	s.encoding = d.encoding
	s.reader = d.encoding.NewReader(io.MultiReader(bytes.NewReader(bytes.Clone(h.bytes[d.bom:])), rest))
	s.seal(margin)
}

// labelled returns the one-byte-wide encoding that the declaration names, or else family,
// which is nil for ASCII's kin. The declaration's parser refuses the labels passed over here.
func (h *head) labelled(family *charset.Encoding, exact bool) *charset.Encoding {
	var declaration []byte
	if family == nil {
		declaration = h.declaration()
	} else {
		const ebcdicGreaterThan = 0x6E
		// A bad byte only shortens the text; the real pass reports it.
		declaration, _ = io.ReadAll(family.NewReader(bytes.NewReader(h.through(0, ebcdicGreaterThan))))
	}
	label := Label(declaration)
	if len(label) == 0 || isUTF8Label(label) {
		return family
	}
	named := charset.Lookup(string(label), exact)
	if named == nil || named.Unit() > 1 || named.ASCIICompatible() != (family == nil) {
		return family
	}
	return named
}

// checkLabel holds the declared label, at i, against the encoding in use.
func (s *Scanner) checkLabel(i int, label []byte) {
	actual := s.encoding
	if actual == nil {
		actual = charset.UTF8
	}
	if s.Charset != "" || actual == charset.UTF8 && isUTF8Label(label) {
		return
	}
	named := charset.Lookup(string(label), s.Mode == Strict)
	evident := s.marked || actual.Unit() > 1
	switch {
	case named != nil && (named.Name() == actual.Name() || named.AnyOrder() && named.Unit() == actual.Unit()):
	case named == nil && (!evident || s.Mode == Strict):
		s.fail(i, "unknown encoding %s (the Charset option overrides the label)", fault.Quote(label))
	case s.Mode == Strict || !evident && named.Unit() == 1:
		s.fail(i, "the declaration says %s, but the bytes are %s (the Charset option overrides the label)",
			fault.Quote(label), actual.Name())
	}
}

// formatOf names the common formats that are mistaken for XML, by their first bytes.
func formatOf(first []byte) string {
	for _, format := range [...]struct{ magic, name string }{
		{"\x1f\x8b", "gzip data; decompress it first"},
		{"PK\x03\x04", "a zip archive; open the XML file inside it"},
		{"BZh", "bzip2 data; decompress it first"},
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

// FailingReader returns its error for ever.
type FailingReader struct{ Err error }

func (r FailingReader) Read([]byte) (int, error) { return 0, r.Err }
