package scan

import (
	"errors"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
)

// source is the input beyond the window.
type source struct {
	reader   io.Reader
	memory   strings.Reader
	encoding *charset.Encoding // nil for UTF-8
	// stop is why nothing follows the window: io.EOF, the reader's error or a *fault.Error.
	// It counts only once a parser needs more, which sets starved.
	stop    error
	starved bool
	// partial is the start of a character whose other bytes have not arrived.
	partial    [utf8.UTFMax]byte
	partialLen int
	slid       int64 // bytes that have left the window

	counted int // here is the position of buf[counted]
	here    fault.Position
	repairs []repair
	located bookmark
	// repairing is scratch space for one read.
	repairing struct {
		text    []byte
		repairs []repair
	}
}

// bookmark is the furthest position found since the last advance. It keeps a run of
// questions about one window linear.
type bookmark struct {
	fault.Position
	at      int // in the window, or 0 for none
	repairs int // how many precede it
}

// repair records that Lenient changed the input just before buf[at], so that positions
// still refer to the original: it had that many more bytes and characters.
type repair struct{ at, bytes, chars int }

// repairSize is the memory that a repair takes, which counts towards that of its token.
const repairSize = 24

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

// peek returns the byte i after s.pos, or 0 if the input has none. The general path counts
// from s.pos, since reading more may move the window.
func (s *Scanner) peek(i int) byte {
	if s.pos+i < s.end {
		return s.buf[s.pos+i]
	}
	return s.peekFurther(i)
}

func (s *Scanner) peekFurther(i int) byte {
	for s.pos+i >= s.end {
		if !s.fill() {
			return 0
		}
	}
	return s.buf[s.pos+i]
}

// has reports whether text stands at i. It reads no further than the first difference.
func (s *Scanner) has(i int, text string) bool {
	for j := range len(text) {
		if s.peek(i+j) != text[j] {
			return false
		}
	}
	return true
}

// span returns the bytes from i to j after s.pos, valid until more is read.
func (s *Scanner) span(i, j int) []byte { return s.buf[s.pos+i : s.pos+j] }

// fill extends the window, keeping everything from s.pos on.
func (s *Scanner) fill() bool {
	if s.divert&(inEntity|failed) != 0 {
		return false
	}
	for s.stop == nil {
		if int64(s.end-s.pos)+repairSize*int64(max(len(s.repairs)-2*windowSize, 0)) > s.holdLimit()+windowSize {
			s.failLimit(0, "Value", s.holdLimit(), "a single piece of markup takes more than %d bytes")
			return false
		}
		// A window that grew for one token shrinks as soon as that token is behind.
		if s.room() < windowSize/4 || s.pos > margin+windowSize {
			s.makeRoom(windowSize / 2)
		}
		if s.err != nil {
			return false
		}
		before := s.end - s.pos
		free := s.buf[s.end : s.end+min(s.room(), windowSize)]
		have := copy(free, s.partial[:s.partialLen])
		n, err := ReadSome(s.reader, free[have:])
		s.admit(have+n, err)
		if s.end-s.pos > before {
			return true
		}
	}
	s.starved = true
	return false
}

// holdLimit bounds memory that is not one value: a whole tag, a DTD, the open elements.
func (s *Scanner) holdLimit() int64 { return max(s.Limits.Value, defaultValueLimit) }

// makeRoom drops what has been consumed and leaves at least need bytes free.
// The window doubles when a token outgrows it, so a huge token costs linear time.
func (s *Scanner) makeRoom(need int) {
	s.pinAll()
	s.advance(s.pos)
	s.keepCaptured()
	if s.err != nil {
		return // the parser that asked for more still has offsets into this window
	}
	shift := roundDown(s.pos - margin)
	kept := s.end - shift - margin
	size := kept + max(kept, need)
	if limit := s.holdLimit(); int64(size) > limit/2 {
		// The last step goes straight to the most that a token may take, and no further.
		size = max(kept+need, int(min(limit+4*windowSize, math.MaxInt/2)))
	}
	dst := s.window
	if size > s.capacity() || s.capacity() > 4*max(size, windowSize) {
		dst = newWindow(max(size, windowSize))
	}
	s.window = s.moveTo(dst, shift)
	s.Tag.raw = s.buf
	s.slid += int64(shift)
	s.counted -= shift
	s.tokenAt -= shift
	for i := range s.repairs {
		s.repairs[i].at -= shift
	}
}

// admit checks the n raw bytes at the window's end and extends the window over the good ones.
func (s *Scanner) admit(n int, readErr error) {
	raw := s.buf[s.end : s.end+n]
	s.stop = readErr
	whole := len(raw) - partialTail(raw)
	if readErr == io.EOF && s.Mode == Lenient {
		whole = len(raw)
	}
	s.partialLen = copy(s.partial[:], raw[whole:])
	if readErr == io.EOF && s.partialLen > 0 {
		s.stop = cutCharacter(raw[whole])
	}
	raw = raw[:whole]
	if s.classify(s.end + whole) {
		s.seal(s.end + whole)
		return
	}
	if s.Mode == Lenient {
		s.admitRepaired(raw)
		return
	}
	good := legalPrefix(raw)
	s.stop = badCharacter(raw[good:])
	s.seal(s.end + good)
}

// partialTail returns how many bytes at the end of b begin a character that is not complete.
func partialTail(b []byte) int {
	for n := 1; n < utf8.UTFMax && n <= len(b); n++ {
		if tail := b[len(b)-n:]; utf8.RuneStart(tail[0]) {
			if utf8.FullRune(tail) {
				return 0
			}
			return n
		}
	}
	return 0
}

// legalPrefix returns the length of the longest prefix of b that XML can hold.
func legalPrefix(b []byte) int {
	for i := 0; i < len(b); {
		r, size := utf8.DecodeRune(b[i:])
		if !IsChar(r) || r == utf8.RuneError && size == 1 {
			return i
		}
		i += size
	}
	return len(b)
}

// appendRepaired appends raw with stray bytes read as Windows-1252 and illegal characters dropped,
// and a record of each change. Those count bytes in the given encoding, or in UTF-8 if it is nil.
func appendRepaired(fixed []byte, repairs []repair, raw []byte, encoding *charset.Encoding) ([]byte, []repair) {
	for {
		good := legalPrefix(raw)
		fixed, raw = append(fixed, raw[:good]...), raw[good:]
		if len(raw) == 0 {
			return fixed, repairs
		}
		r, size := utf8.DecodeRune(raw)
		if r == utf8.RuneError {
			r = charset.Windows1252(raw[0])
			fixed = utf8.AppendRune(fixed, r)
			repairs = append(repairs, repair{len(fixed), 1 - utf8.RuneLen(r), 0})
		} else {
			repairs = append(repairs, repair{len(fixed), width(encoding, raw[:size]), 1})
		}
		raw = raw[size:]
	}
}

// admitRepaired admits raw with Lenient's repairs.
func (s *Scanner) admitRepaired(raw []byte) {
	fixed, repairs := appendRepaired(s.repairing.text[:0], s.repairing.repairs[:0], raw, s.encoding)
	s.repairing.text, s.repairing.repairs = fixed, repairs
	if s.room() < len(fixed) {
		s.makeRoom(len(fixed))
	}
	if s.err != nil {
		return
	}
	for _, r := range repairs {
		r.at += s.end
		if last := len(s.repairs) - 1; last >= 0 && s.repairs[last].at == r.at {
			s.repairs[last].bytes += r.bytes
			s.repairs[last].chars += r.chars
		} else {
			s.repairs = append(s.repairs, r)
		}
	}
	end := s.end + copy(s.buf[s.end:], fixed)
	s.classify(end)
	s.seal(end)
}

// Consumed returns how much of the document's UTF-8 has been parsed.
func (s *Scanner) Consumed() int64 {
	pos := s.pos
	if len(s.suspended) > 0 {
		pos = s.suspended[0].pos
	}
	return s.slid + int64(pos-margin)
}
