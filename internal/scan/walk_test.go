package scan_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/scan"
)

// walk reads a document as decoders do, each element in one of several ways, and logs all
// that it learns. A general walk does the same with nothing but Next.
type walk struct {
	s       *scan.Scanner
	general bool
	choices *rand.Rand
	log     []byte
}

func logWalk(s *scan.Scanner, general bool, seed uint64) string {
	defer s.Release()
	w := walk{s: s, general: general, choices: rand.New(rand.NewPCG(seed, 0))}
	s.TopText, s.ReportMisc, s.ReportProlog = seed&1 != 0, seed&2 != 0, seed&4 != 0
	w.content()
	if err := s.Err(); err != nil {
		w.logf("error %d at %v in %s: %s", err.Kind, err.Position, err.Path, err.Message)
	}
	return string(w.log)
}

func (w *walk) logf(format string, args ...any) {
	w.log = append(fmt.Appendf(w.log, format, args...), '\n')
}

// content brings the current element to its End, and reports whether it got there.
func (w *walk) content() bool {
	way := w.choices.IntN(10)
	if w.s.Depth() == 0 {
		way %= 6
	}
	switch way {
	case 0, 1:
		return w.children(w.nextTag)
	case 2:
		return w.children(w.nextText)
	case 3:
		return w.children(w.nextRun)
	case 4:
		return w.children(w.nextToken)
	case 5:
		mark := w.s.StartCapture()
		if !w.children(w.nextTag) {
			return false
		}
		w.logf("source %q", w.s.EndCapture(mark))
		return w.s.Err() == nil
	case 6:
		if !w.general {
			if text, ok := w.s.Leaf(); ok {
				w.logf("text %q", text)
				return true
			}
		}
		return w.children(w.nextText)
	case 7, 8:
		return w.children(w.nextExpected)
	}
	return w.skip()
}

var (
	expectedNames = [][]string{{"id", "name", "", "c", "b"}, {"c", "é", "c1", "c0", "a-name-of-more-than-16-bytes"}}
	expectations  = []*scan.Expected{scan.Expect(expectedNames[0]), scan.Expect(expectedNames[1])}
)

// nextExpected is nextTag as a plan drives it. It logs only what is wrong with the plan's view.
func (w *walk) nextExpected() scan.Kind {
	s, choice := w.s, w.choices.IntN(len(expectations))
	if w.general || !s.Direct() {
		return w.nextTag()
	}
	i := s.SkipText(s.View().IndentEnd(s.Pos()))
	s.MoveTo(i)
	if !s.View().IsTag(i) || !s.OpenAt(i, 0, 0, expectations[choice], 0) {
		return s.NextTag()
	}
	found, others := uint64(0), 0
	for k := range s.Tag.Attrs {
		a := &s.Tag.Attrs[k]
		want := slices.Index(expectedNames[choice], string(s.Tag.Name(a)))
		if want >= 0 {
			found |= 1 << want
		} else {
			want = scan.Unexpected
		}
		if want == scan.Unexpected && !a.IsDeclaration() {
			others++
		}
		if int(a.Expected) != want {
			w.logf("%s is number %d, not %d", s.Tag.Name(a), a.Expected, want)
		}
	}
	if s.Tag.Found != found || s.Tag.Others != others {
		w.logf("found %b and %d others, not %b and %d", s.Tag.Found, s.Tag.Others, found, others)
	}
	return scan.Start
}

func (w *walk) children(next func() scan.Kind) bool {
	for {
		if kind := next(); kind != scan.Start {
			return kind == scan.End
		}
		if w.choices.IntN(8) == 0 {
			w.s.Unread()
			continue
		}
		w.logTag()
		if !w.content() {
			return false
		}
		w.logf("end %s from %v, %d to %d", w.s.Name(), w.s.ElementPosition(), w.s.TagStart(), w.s.Consumed())
		w.s.Pop()
	}
}

func (w *walk) logTag() {
	s, tag := w.s, &w.s.Tag
	w.logf("start {%s}%s:%s %t %t %t", s.Space(), s.Prefix(), s.Local(), tag.Qualified, tag.Declares, s.SelfClosed())
	var copied scan.Tag
	copied.CopyFrom(tag)
	for i := range tag.Attrs {
		a := &tag.Attrs[i]
		w.logf("  {%s}%s:%s=%q at %v, %v",
			s.AttrSpace(a), tag.Prefix(a), tag.Local(a), tag.Value(a), s.AttrPosition(a), s.AttrSpans(a))
		if b := &copied.Attrs[i]; !bytes.Equal(copied.Name(b), tag.Name(a)) || !bytes.Equal(copied.Value(b), tag.Value(a)) {
			panic(fmt.Sprintf("%s=%q is copied as %s=%q", tag.Name(a), tag.Value(a), copied.Name(b), copied.Value(b)))
		}
	}
}

func (w *walk) nextTag() scan.Kind {
	if !w.general {
		return w.s.NextTag()
	}
	for {
		if kind := w.s.Next(); kind.IsTag() {
			return kind
		}
	}
}

func (w *walk) nextText() scan.Kind {
	var text []byte
	kind := scan.Text
	if !w.general {
		text, kind = w.s.NextText(nil, 0)
	}
	for !kind.IsTag() {
		kind = w.s.Next()
		if kind == scan.Unresolved {
			w.s.FailUnresolved()
		}
		if kind == scan.Text {
			text = append(text, w.s.Data...)
			if int64(len(text)) > w.s.Limits.Value {
				w.s.FailTooLong()
			}
		}
	}
	if kind != scan.Failed {
		w.logf("text %q", text)
	}
	return kind
}

// nextRun is nextText as a Tree reads it.
func (w *walk) nextRun() scan.Kind {
	if w.general {
		return w.nextText()
	}
	text, beforeTag := w.s.TextBeforeTag()
	if !beforeTag {
		return w.nextText()
	}
	run := string(text)
	kind := w.s.NextToken()
	if kind != scan.Failed {
		w.logf("text %q", run)
	}
	return kind
}

// nextToken logs text with nothing between its pieces, since their bounds depend on the reads.
func (w *walk) nextToken() scan.Kind {
	for {
		var kind scan.Kind
		if w.general {
			kind = w.s.Next()
		} else {
			kind = w.s.NextToken()
		}
		switch kind {
		case scan.Text:
			w.log = append(w.log, w.s.Data...)
		case scan.ProcInst:
			w.logf("instruction %s %q", w.s.Target, w.s.Data)
		case scan.Comment, scan.Unresolved:
			w.logf("token %d %q", kind, w.s.Data)
		case scan.Start, scan.End:
			raw, portable := w.s.Raw()
			w.logf("tag %v %q %t", w.s.Span(), raw, portable)
			return kind
		case scan.Failed:
			return kind
		default:
			w.logf("token %d %v", kind, w.s.Span())
		}
	}
}

func (w *walk) skip() bool {
	if !w.general {
		return w.s.Skip()
	}
	for depth := w.s.Depth(); ; {
		kind := w.nextTag()
		if kind == scan.Failed || kind == scan.End && w.s.Depth() == depth {
			return kind == scan.End
		}
		if kind == scan.End {
			w.s.Pop()
		}
	}
}

// TestPathsAgreeOnLongDocuments goes where the fuzzer's inputs are too short to: the window
// slides many times, grows for a token and shrinks again.
func TestPathsAgreeOnLongDocuments(t *testing.T) {
	long := strings.Repeat("é\x93\r\n\x01 &amp;]", 12_000)
	small := []string{seeds[1], seeds[3], seeds[4], seeds[5], seeds[6], "&e;", "<p:b c='R&B'>\x93\x00</p:b>\r\n"}
	large := []string{long, "<b c='" + long + "'/>", "<![CDATA[" + long + "]]>", "<!--" + long + "-->", "<?p " + long + "?>"}
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 2))
		var document strings.Builder
		document.WriteString("<!DOCTYPE a [<!ENTITY e '<b c=\"&f;\">&f;</b>'><!ENTITY f 'x'>]>\n<a>")
		for range 3 {
			document.WriteString("<c>" + large[random.IntN(len(large))])
			for range 1000 {
				document.WriteString(small[random.IntN(len(small))])
			}
			document.WriteString("</c>")
		}
		document.WriteString("</wrong>")

		options := &scan.Options{Mode: scan.Lenient}
		want := logWalk(scan.NewString(document.String(), options), true, seed)
		if !strings.Contains(want, "found </wrong>") {
			t.Fatalf("seed %d: the walk ended with %s", seed, want[max(len(want)-200, 0):])
		}
		r := &cutReader{rest: document.String(), longestRead: 1 << (5 + seed), random: random}
		if got := logWalk(scan.New(r, options), false, seed); got != want {
			t.Errorf("seed %d: the walks differ", seed)
		}
	}
}
