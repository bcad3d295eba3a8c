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
	layouts []layout
	// respelled are the layouts that have an offset, with its colon added or dropped.
	respelled []layout
	// assumed is the zone of a time that has none, or nil if the user has named none.
	assumed  *time.Location
	errNoFit error
}

// NewLayouts returns Layouts that read any of the given ones and write the first.
func NewLayouts(layouts []string) *Layouts {
	ls := &Layouts{layouts: make([]layout, len(layouts))}
	quoted := make([]string, len(layouts))
	for i, text := range layouts {
		ls.layouts[i], quoted[i] = newLayout(text), strconv.Quote(text)
		if other := respellOffset(text); other != text {
			ls.respelled = append(ls.respelled, newLayout(other))
		}
	}
	if len(layouts) == 1 {
		ls.errNoFit = errors.New("is not a time in the layout " + quoted[0])
	} else {
		ls.errNoFit = errors.New("is not a time in any of the layouts " + strings.Join(quoted, ", "))
	}
	return ls
}

// respellOffset returns a layout that reads +0100 where the given one reads +01:00, or the reverse.
// An offset that something follows is left alone, as the two could run together.
func respellOffset(layout string) string {
	for _, sign := range [...]string{"Z", "-"} {
		if before, ok := strings.CutSuffix(layout, sign+"07:00"); ok {
			return before + sign + "0700"
		}
		if before, ok := strings.CutSuffix(layout, sign+"0700"); ok {
			return before + sign + "07:00"
		}
	}
	return layout
}

// In returns Layouts for which a time without a zone is in the given one.
func (ls *Layouts) In(assumed *time.Location) *Layouts {
	other := *ls
	other.assumed = assumed
	return &other
}

// Parse reads b in the first layout that fits. A time without a zone is in the assumed one, or UTC. A zone's
// name must have one meaning or spell an offset ("+03", "GMT+3"), unless the layout has a numeric offset too.
func (ls *Layouts) Parse(b []byte) (time.Time, error) {
	var unknown []byte
	for i := range ls.layouts {
		l := &ls.layouts[i]
		t, name, ok := l.parse(b)
		switch {
		case !ok && unknown == nil:
			unknown = name
		case !ok:
		case ls.assumed == nil || l.hasZone() || l.saysUTC:
			return t, nil
		case l.hasClock:
			return existingTime(t, ls.assumed)
		default:
			return startOfDay(t, ls.assumed)
		}
	}
	for i := range ls.respelled {
		if t, _, ok := ls.respelled[i].parse(b); ok {
			return t, nil
		}
	}
	if unknown != nil {
		return time.Time{}, fmt.Errorf("has the zone name %.16q, whose offset is unknown or differs between countries "+
			"(add a layout that spells the name out, and say with InZone which zone it is)", string(unknown))
	}
	return time.Time{}, ls.errNoFit
}

// Append appends t in the first layout, so that it reads back as the same instant up to the layout's
// precision. A layout without a zone writes the clocks of the assumed one, if there is one.
func (ls *Layouts) Append(dst []byte, t time.Time) ([]byte, error) {
	if len(ls.layouts) == 0 {
		return dst, errNoLayout
	}
	l := &ls.layouts[0]
	if ls.assumed == nil || l.hasZone() || l.saysUTC {
		t = l.inWrittenZone(t)
	} else {
		t = t.In(ls.assumed)
		if l.holdsInstant && isRepeat(t) {
			return dst, fmt.Errorf("the clocks of %s show %s twice, and this is the second time, "+
				"which would read back as the first (a layout with an offset tells them apart)", ls.assumed, t.Format(time.DateTime))
		}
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
