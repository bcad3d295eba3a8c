package lexical

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

var errNoLayout = errors.New("there is no layout to write a time with")

// Layouts reads and writes times in the layouts of package time, alike on every machine.
// It is safe for concurrent use.
type Layouts struct {
	layouts  []layout
	errNoFit error
}

// NewLayouts returns Layouts that read any of the given ones and write the first.
func NewLayouts(layouts []string) *Layouts {
	ls := &Layouts{layouts: make([]layout, len(layouts))}
	quoted := make([]string, len(layouts))
	for i, text := range layouts {
		ls.layouts[i], quoted[i] = newLayout(text), strconv.Quote(text)
	}
	if len(layouts) == 1 {
		ls.errNoFit = errors.New("is not a time in the layout " + quoted[0])
	} else {
		ls.errNoFit = errors.New("is not a time in any of the layouts " + strings.Join(quoted, ", "))
	}
	return ls
}

// Parse reads b in the first layout that fits. A time without a zone is in UTC. A zone's name must be
// one of RFC 822's or spell an offset ("+03", "GMT+3"), unless the layout has a numeric offset too.
func (ls *Layouts) Parse(b []byte) (time.Time, error) {
	var unknown []byte
	for i := range ls.layouts {
		t, name, ok := ls.layouts[i].parse(b)
		if ok {
			return t, nil
		}
		if unknown == nil {
			unknown = name
		}
	}
	if unknown != nil {
		return time.Time{}, fmt.Errorf("has the zone name %.16q, whose offset is unknown "+
			"(known: UT, UTC, GMT, Z, EST, EDT, CST, CDT, MST, MDT, PST, PDT)", string(unknown))
	}
	return time.Time{}, ls.errNoFit
}

// Append appends t in the first layout, so that it reads back as the same instant up to the layout's
// precision. Where the layout cannot hold t's zone it writes UTC, except that a layout with neither
// zone nor clock writes t's own date.
func (ls *Layouts) Append(dst []byte, t time.Time) ([]byte, error) {
	if len(ls.layouts) == 0 {
		return dst, errNoLayout
	}
	l := &ls.layouts[0]
	if !l.holdsZone(t) {
		t = t.UTC()
	}
	if !l.holdsYear(t) {
		return dst, fmt.Errorf("the layout %q cannot hold the year %d", l.text, t.Year())
	}
	out := t.AppendFormat(dst, l.text)
	if !l.readsBack(out[len(dst):], t) {
		return dst, fmt.Errorf("the layout %q writes %q, which it does not read back as the same time",
			l.text, string(out[len(dst):]))
	}
	return out, nil
}
