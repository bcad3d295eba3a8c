package scan

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/kernel"
)

// locator finds the line, column and offset of a byte in the document's window. It counts only
// when it is asked, or when the window is about to slide.
type locator struct {
	encoding *charset.Encoding // nil for UTF-8
	// base is where counting starts. Nothing before it can be located.
	base    bookmark
	repairs []repair // after base
	// latest and milestones are positions found since base last moved. With them, no question
	// costs more than one stride, in whatever order the questions come.
	latest     bookmark
	milestones []bookmark
}

// bookmark is the position of a byte.
type bookmark struct {
	fault.Position
	at      int // in the window
	repairs int // how many precede it
}

const milestoneStride = 4 << 10

// advance moves the base forward to buf[to].
func (l *locator) advance(w *window, to int) {
	b := l.count(w, l.nearest(to), to)
	l.repairs = l.repairs[b.repairs:]
	l.base = bookmark{Position: b.Position, at: to}
	l.latest, l.milestones = bookmark{}, l.milestones[:0]
}

// slide follows the window, whose bytes have moved down after an advance.
func (l *locator) slide(shift int) {
	l.base.at -= shift
	for i := range l.repairs {
		l.repairs[i].at -= shift
	}
}

// locate returns the position of buf[i].
func (l *locator) locate(w *window, i int) fault.Position {
	b := l.nearest(i)
	for i-b.at > milestoneStride+utf8.UTFMax {
		next := b.at + milestoneStride
		for !utf8.RuneStart(w.buf[next]) {
			next++
		}
		b = l.count(w, b, next)
		if n := len(l.milestones); n == 0 || l.milestones[n-1].at < next {
			l.milestones = append(l.milestones, b)
		}
	}
	b = l.count(w, b, i)
	if i < w.end { // a repair at the window's end may yet grow
		l.latest = b
	}
	return b.Position
}

// nearest returns the last known position at or before buf[i], or else the base.
func (l *locator) nearest(i int) bookmark {
	b := l.base
	if len(l.milestones) > 0 {
		after, _ := slices.BinarySearchFunc(l.milestones, i+1, func(m bookmark, at int) int { return m.at - at })
		if after > 0 {
			b = l.milestones[after-1]
		}
	}
	if b.at < l.latest.at && l.latest.at <= i {
		return l.latest
	}
	return b
}

// count moves a bookmark forward to buf[to].
func (l *locator) count(w *window, b bookmark, to int) bookmark {
	from := b.at
	if to < from {
		return b
	}
	b.at = to
	b.Offset += int64(width(l.encoding, w.buf[from:to]))
	// From here on, from is where the characters of the last line begin.
	lines, last := countMarks(w.marks.Line, from, to)
	if lines > 0 {
		b.Line, b.Column, from = b.Line+lines, 1, last+1
	}
	if from < to && w.buf[from] == '\n' {
		from, b.Column = from+1, 1 // the second half of a CRLF, whatever Lenient dropped before it
	}
	b.Column += kernel.CountChars(w.buf[from:to])
	for ; b.repairs < len(l.repairs) && l.repairs[b.repairs].at <= to; b.repairs++ {
		r := l.repairs[b.repairs]
		b.Offset += int64(r.bytes)
		if r.at >= from {
			b.Column += r.chars
		}
	}
	return b
}

// addRepairs records the repairs of text that enters the window at the given index. A run of
// dropped characters takes one record, however long it is.
func (l *locator) addRepairs(repairs []repair, at int) {
	for _, r := range repairs {
		r.at += at
		last := len(l.repairs) - 1
		if last >= 0 && l.repairs[last].at == r.at {
			l.repairs[last].bytes += r.bytes
			l.repairs[last].chars += r.chars
		} else {
			l.repairs = append(l.repairs, r)
		}
	}
}

// width returns how many bytes text took in an encoding, which is nil for UTF-8.
func width(encoding *charset.Encoding, text []byte) int {
	if encoding == nil {
		return len(text)
	}
	return encoding.Width(text)
}

// countMarks returns how many bits from from up to to are set, and the last of them.
func countMarks(marks []byte, from, to int) (count, last int) {
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(marks[i>>6<<3:]) }
	below := func(i int) uint64 { return word(i) & (1<<(i&63) - 1) }
	count = bits.OnesCount64(below(to)) - bits.OnesCount64(below(from))
	for whole := marks[from>>6<<3 : to>>6<<3]; len(whole) >= 8; whole = whole[8:] {
		count += bits.OnesCount64(binary.LittleEndian.Uint64(whole))
	}
	if count == 0 {
		return 0, 0
	}
	base, found := to&^63, below(to)
	for found == 0 {
		base -= 64
		found = word(base)
	}
	return count, base + bits.Len64(found) - 1
}
