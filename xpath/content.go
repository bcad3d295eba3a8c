package xpath

import (
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xmlcomb/x"
)

func isElement(n x.Node) bool { return n.Name != xml.Name{} }

func isBlank(n x.Node) bool { return !isElement(n) && strings.Trim(n.Text, space) == "" }

func hasWords(n x.Node) bool { return !isElement(n) && !isBlank(n) }

// contentOf returns a copy of n's content, with its Text as a run.
func contentOf(n *x.Node) []x.Node {
	if n.Text == "" {
		return slices.Clone(n.Children)
	}
	return append([]x.Node{{Text: n.Text}}, n.Children...)
}

// setContent gives n its content in the form that Tree reads: no runs that are empty or adjacent,
// and none at all without child elements.
func setContent(n *x.Node, content []x.Node) {
	n.Text, n.Children = "", nil
	var run strings.Builder
	endRun := func() {
		if run.Len() > 0 {
			n.Children = append(n.Children, x.Node{Text: run.String()})
			run.Reset()
		}
	}
	for _, child := range content {
		if isElement(child) {
			endRun()
			n.Children = append(n.Children, child)
		} else {
			run.WriteString(child.Text)
		}
	}
	if n.Children == nil {
		n.Text = run.String()
		return
	}
	endRun()
}

// appendContent repeats the white space before n's last child for each new element, and keeps
// that before the end tag last.
func appendContent(n *x.Node, added []x.Node) {
	content := contentOf(n)
	last := len(content) - 1
	indented := last >= 2 && isBlank(content[last]) && isBlank(content[last-2]) && strings.Contains(content[last-2].Text, "\n")
	if !indented || slices.ContainsFunc(added, hasWords) {
		setContent(n, append(content, added...))
		return
	}
	closing := content[last]
	line := lastLine(content[last-2].Text)
	unit := strings.TrimPrefix(line[1:], strings.TrimPrefix(lastLine(closing.Text), "\n"))
	setContent(n, slices.Concat(content[:last], onLines(added, line, unit), []x.Node{closing}))
}

// lastLine returns white space from its last line break on.
func lastLine(blank string) string { return blank[max(0, strings.LastIndex(blank, "\n")):] }

// onLines returns the elements, each after line. Those that hold only elements are laid out
// inside too, deeper by unit.
func onLines(nodes []x.Node, line, unit string) []x.Node {
	var laid []x.Node
	for _, n := range nodes {
		if !isElement(n) {
			continue
		}
		if len(n.Children) > 0 && !slices.ContainsFunc(n.Children, hasWords) {
			n.Children = append(onLines(n.Children, line+unit, unit), x.Node{Text: line})
		}
		laid = append(laid, x.Node{Text: line}, n)
	}
	return laid
}

// removeFrom removes items of n, which are in document order.
func removeFrom(n *x.Node, items []*item) {
	content := slices.Clone(n.Children)
	attrs := slices.Clone(n.Attrs)
	for _, it := range items {
		switch it.kind {
		case attribute:
			attrs[it.index] = xml.Attr{}
		case ownText:
			n.Text = ""
		case element:
			dropLine(content, it.index)
			content[it.index] = x.Node{}
		default:
			content[it.index] = x.Node{}
		}
	}
	n.Attrs = slices.DeleteFunc(attrs, func(a xml.Attr) bool { return a == xml.Attr{} })
	setContent(n, append([]x.Node{{Text: n.Text}}, content...))
}

// dropLine removes the line break and indentation before an element that has a line to itself.
func dropLine(content []x.Node, i int) {
	if i == 0 || i+1 == len(content) || !isBlank(content[i-1]) || !isBlank(content[i+1]) {
		return
	}
	before := &content[i-1].Text
	if start := strings.LastIndex(*before, "\n"); start >= 0 && strings.Contains(content[i+1].Text, "\n") {
		*before = (*before)[:start]
	}
}

// defaultNamespace returns that of the nearest element without a prefix, at or above it.
func (d *document) defaultNamespace(it *item) string {
	for ; it.kind == element; it = &d.items[it.parent] {
		if it.prefix() == "" {
			return it.node.Name.Space
		}
	}
	return ""
}

// parseContent reads markup with the expression's prefixes, and a default namespace unless the
// expression binds one.
func (e *Expr) parseContent(markup, defaultNamespace string) ([]x.Node, error) {
	bindings := map[string]string{"": defaultNamespace}
	maps.Copy(bindings, e.namespaces)
	var wrapped strings.Builder
	wrapped.WriteString("<markup")
	for _, prefix := range slices.Sorted(maps.Keys(bindings)) {
		wrapped.WriteString(strings.TrimSuffix(" xmlns:"+prefix, ":") + `="`)
		_ = xml.EscapeText(&wrapped, []byte(bindings[prefix])) // a Builder does not fail
		wrapped.WriteString(`"`)
	}
	wrapper, err := x.Child("markup", x.Tree).DecodeString(wrapped.String() + ">" + markup + "</markup>")
	if located, ok := errors.AsType[*x.Error](err); ok {
		// Its position would count the wrapper.
		return nil, fmt.Errorf("the markup %q: %w", markup, located.Err)
	}
	return contentOf(&wrapper), err
}
