package emit

import (
	"encoding/xml"
	"strings"

	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/scan"
)

// This file is for checked markup that another encoder has made, which stands for whole elements.

// lineBreak is a place in markup where a line may begin, inside so many of the markup's elements.
type lineBreak struct{ at, depth int }

// writeIndented writes checked content, with the line breaks that it would have had as single elements.
// followsRoot is whether the document has had a root element before it.
func (w *Writer) writeIndented(text string, outline *scan.Outline, followsRoot bool) {
	breaks, hasText := []lineBreak{{}}, false
	// One element with no markup inside it, the usual case, needs no scanner.
	isLeaf := outline != nil && *outline == scan.Outline{Elements: 1} && !strings.Contains(text, "<!") && strings.Count(text, "<") <= 2
	if !isLeaf {
		breaks, hasText = w.findBreaks(text)
	}
	if hasText {
		w.StopIndenting()
		w.writeChecked(text)
		return
	}
	base, from := w.depth, 0
	for _, b := range breaks {
		w.Out = append(w.Out, text[from:b.at]...)
		from = b.at
		w.depth = base + b.depth
		if base > 0 || b.at > 0 || followsRoot {
			w.breakLine()
		}
	}
	w.depth = base
	w.Out = append(w.Out, text[from:]...)
}

// findBreaks returns the places in checked content where white space would not become part of
// any text. If the content has text of its own there are none.
func (w *Writer) findBreaks(text string) (breaks []lineBreak, hasText bool) {
	type level struct {
		// first is the index of the first break inside the element.
		first  int
		inline bool
	}
	s := w.scanChecked(text)
	defer s.Release()
	s.ReportMisc = true
	open := []level{{}}
	for {
		kind := s.NextToken()
		at, _ := spanOf(s)
		depth := len(open) - 1
		current := &open[depth]
		switch {
		case kind == scan.Failed || kind == scan.End && depth == 0:
			return breaks, current.inline || kind == scan.Failed
		case kind == scan.Text:
			breaks, current.inline = breaks[:current.first], true
		case kind == scan.End:
			if len(breaks) > current.first {
				breaks = append(breaks, lineBreak{at, depth - 1})
			}
			open = open[:depth]
			s.Pop()
		case !current.inline:
			breaks = append(breaks, lineBreak{at, depth})
		}
		if kind == scan.Start {
			open = append(open, level{first: len(breaks), inline: current.inline || preservesSpace(&s.Tag)})
		}
	}
}

func preservesSpace(t *scan.Tag) bool {
	for i := range t.Attrs {
		if a := &t.Attrs[i]; string(t.Name(a)) == "xml:space" {
			return isPreserve(t.Value(a))
		}
	}
	return false
}

// Opened is an element, less its name.
type Opened struct {
	Declarations []Binding
	// Attrs have their prefix as their Space.
	Attrs []xml.Attr
	// Content is markup. If the element declares a default namespace, it StandsAlone.
	Content     string
	StandsAlone bool
}

// OpenUp checks markup and takes it apart. If it is not one element, OpenUp returns false with no error.
func (w *Writer) OpenUp(text string, bound markup.Bindings) (opened Opened, ok bool) {
	if !w.OK() {
		return opened, false
	}
	text, _, ok = w.check(text, Markup{Bound: bound})
	if !ok {
		return opened, false
	}
	s := w.scanChecked(text)
	defer s.Release()
	s.ReportMisc = true
	if s.NextToken() != scan.Start {
		return opened, false
	}
	opened.takeTag(&s.Tag)
	_, start := spanOf(s)
	if opened.StandsAlone {
		content, _ := markup.Copier{}.Append(nil, s)
		opened.Content = string(content)
	} else {
		s.Skip()
	}
	end := int(s.Consumed()) - len(wrapperStart)
	if end != len(text) {
		return opened, false
	}
	if !opened.StandsAlone && end > start {
		opened.Content = text[start:strings.LastIndexByte(text, '<')]
	}
	return opened, true
}

func (o *Opened) takeTag(t *scan.Tag) {
	for i := range t.Attrs {
		a := &t.Attrs[i]
		attr := xml.Attr{Name: xml.Name{Space: string(t.Prefix(a)), Local: string(t.Local(a))}, Value: string(t.Value(a))}
		if prefix, declares := markup.Declared(attr.Name); declares {
			o.Declarations = append(o.Declarations, Binding{prefix, attr.Value})
			o.StandsAlone = o.StandsAlone || prefix == ""
		} else {
			o.Attrs = append(o.Attrs, attr)
		}
	}
}
