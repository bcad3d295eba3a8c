package scan

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/interrupt"
)

// source is the input beyond the window.
type source struct {
	reader io.Reader // of UTF-8, once the encoding is known
	memory strings.Reader
	first  head
	// stop is why nothing follows the window: io.EOF, the reader's error or a *characterError.
	// It counts only once a parser needs more, which sets starved.
	stop    error
	starved bool
	// withheld was read but has not entered the window: the start of a character whose other bytes
	// have not arrived, or else all that follows a characterError.
	withheld []byte
	partial  [utf8.UTFMax]byte // holds a short withheld
	// repaired is the latest read, if Lenient had to repair it.
	repaired repairedRead
	// transcoder, if set, is the reader, and untaken is what it has yet to take of the first bytes.
	transcoder *charset.Reader
	untaken    *bytes.Reader
}

// repairedRead is the bytes of one read, before and after Lenient's repairs.
type repairedRead struct {
	raw, text []byte
	repairs   []repair
}

func (s *source) setString(text string) {
	s.memory.Reset(text)
	s.reader = &s.memory
}

// isReadString reports whether the input is a string in memory, all of which has been read.
func (s *source) isReadString() bool { return s.memory.Size() > 0 && s.memory.Len() == 0 }

// wrap puts the readers of the options in place.
func (s *source) wrap(o *Options) {
	if o.Context != nil {
		s.reader = interrupt.NewReader(o.Context, s.reader)
	}
	if o.Wrap != nil {
		s.reader = o.Wrap(s.reader)
	}
}

// transcode goes on in another encoding, from the first bytes and the error that came with them.
func (s *source) transcode(encoding *charset.Encoding, first []byte, err error) {
	rest := s.reader
	if err != nil {
		rest = FailingReader{err}
	}
	s.untaken = bytes.NewReader(bytes.Clone(first))
	s.transcoder = encoding.NewReader(io.MultiReader(s.untaken, rest))
	s.reader = s.transcoder
}

// read reads once into free, after what was withheld, and returns the length of both.
func (s *source) read(free []byte, o *Options) (int, error) {
	have := copy(free, s.withheld)
	// A wrapper or a transcoder may have much to deliver from one read of its own.
	if o.Context != nil && o.Context.Err() != nil {
		return have, o.Context.Err()
	}
	n, err := ReadSome(s.reader, free[have:])
	return have + n, err
}

// wholeCharacters returns raw, which came with the given error, less a last character that is
// cut off. Under Lenient, one that the end of the input cuts off stays, as stray bytes.
func (s *source) wholeCharacters(raw []byte, readErr error, mode Mode) []byte {
	ended := readErr == io.EOF //nolint:errorlint // only io.EOF itself is an orderly end
	whole := len(raw) - partialTail(raw)
	if ended && mode == Lenient {
		whole = len(raw)
	}
	s.stop = readErr
	s.withheld = append(s.partial[:0], raw[whole:]...)
	s.repaired.raw = s.repaired.raw[:0]
	if ended && whole < len(raw) {
		s.stop = cutCharacter(raw[whole])
	}
	return raw[:whole]
}

// refuse stops before bad, which starts with something that XML cannot hold.
func (s *source) refuse(bad []byte) {
	s.stop = badCharacter(bad)
	s.withheld = append(bytes.Clone(bad), s.withheld...)
}

// repair returns raw with Lenient's repairs, and their records.
func (s *source) repair(raw []byte, encoding *charset.Encoding) ([]byte, []repair) {
	r := &s.repaired
	r.raw = append(r.raw[:0], raw...)
	r.text, r.repairs = appendRepaired(r.text[:0], r.repairs[:0], raw, encoding)
	return r.text, r.repairs
}

// unconsumed returns the input that has been read, from the window's last bytes on, as it came.
func (s *source) unconsumed(last []byte) []byte {
	var rest []byte
	if r := &s.repaired; len(r.raw) > 0 {
		repaired := min(len(last), len(r.text))
		last, rest = last[:len(last)-repaired], r.rawFrom(len(r.text)-repaired)
	}
	text := bytes.Join([][]byte{last, rest, s.withheld}, nil)
	if s.transcoder == nil {
		return text
	}
	// Reading a copy of a bytes.Reader cannot fail, and leaves the original where it is.
	reader := *s.untaken
	untaken, _ := io.ReadAll(&reader)
	return append(s.transcoder.Buffered(text), untaken...)
}

// rawFrom returns the bytes that text[from:] came from, with those dropped just before it.
func (r *repairedRead) rawFrom(from int) []byte {
	_, repairs := appendRepaired(nil, nil, r.raw, nil)
	at := from
	for _, repair := range repairs {
		if dropped := repair.chars > 0; repair.at < from || repair.at == from && !dropped {
			at += repair.bytes
		}
	}
	return r.raw[at:]
}

// maxEmptyReads is how often a reader may return nothing before it counts as stuck.
const maxEmptyReads = 1000

var errBadCount = errors.New("the reader returned an impossible count")

// ReadSome reads at least one byte, or returns an error.
func ReadSome(r io.Reader, p []byte) (int, error) {
	for range maxEmptyReads {
		n, err := r.Read(p)
		if n < 0 || n > len(p) {
			return 0, errBadCount
		}
		if n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}

// FailingReader returns its error for ever.
type FailingReader struct{ Err error }

func (r FailingReader) Read([]byte) (int, error) { return 0, r.Err }
