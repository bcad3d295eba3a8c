package edit

import (
	"bytes"
	"hash/maphash"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xmlcomb/x/internal/pairing"
	"github.com/xmlcomb/x/internal/splice"
)

// This file pairs elements by their markup.

var seed = maphash.MakeSeed()

var separators = strings.NewReplacer("-", "", "_", "")

// looseName returns what is the same in all the spellings that one field may take.
func looseName(qualified string) string {
	return strings.ToLower(separators.Replace(qualified[strings.IndexByte(qualified, ':')+1:]))
}

// markupLists are the pairing.Lists of elements that have been written.
type markupLists struct {
	doc   *splice.Document
	old   int
	nodes []*splice.Node
}

func (l *markupLists) Len() (old, changed int) { return l.old, len(l.nodes) - l.old }
func (l *markupLists) Identity(int) uintptr    { return 0 }

func (l *markupLists) Hash(item int) uint64 {
	return maphash.Bytes(seed, l.doc.Spelling(l.nodes[item]))
}

func (l *markupLists) Equal(a, b int) bool {
	return bytes.Equal(l.doc.Spelling(l.nodes[a]), l.doc.Spelling(l.nodes[b]))
}

func (l *markupLists) Profile(item int) pairing.Profile {
	return profileOf(l.doc, l.nodes[item], func(uint64) bool { return true })
}

// profileOf returns the profile of an element, with the leaves of the fields that count.
func profileOf(doc *splice.Document, n *splice.Node, counts func(field uint64) bool) pairing.Profile {
	p := pairing.Profile{Kind: maphash.String(seed, looseName(doc.NameOf(n)))}
	add := func(field uint64, text, name string, mayBeKey bool) {
		text = trim(text)
		if text == "" || len(p.Leaves) == pairing.MaxLeaves || !counts(field) {
			return
		}
		leaf := pairing.Leaf{Value: maphash.String(seed, text)}
		if mayBeKey {
			leaf.Key = pairing.RankOf(name)
		}
		if number, isNumber := asNumber(text); isNumber {
			leaf.Value, leaf.IsNumber = math.Float64bits(number), true
		}
		leaf.Value = pairing.Mix(field, leaf.Value)
		p.Leaves = append(p.Leaves, leaf)
	}
	steps := 4 * pairing.MaxLeaves
	var visit func(n *splice.Node, field uint64, depth int)
	visit = func(n *splice.Node, field uint64, depth int) {
		for _, a := range doc.Attrs(n) {
			if _, declares := a.Declares(); !declares {
				_, local := a.SplitName()
				add(pairing.Mix(^field, maphash.String(seed, looseName(local))), a.Value(), local, depth == 0)
			}
		}
		_, local := n.SplitName()
		add(field, doc.Unexpanded(doc.TextIn(n)), local, depth == 1)
		for child := range doc.Children(n) {
			if child.Kind == splice.Element && steps > 0 && len(p.Leaves) < pairing.MaxLeaves {
				steps--
				visit(child, pairing.Mix(field, maphash.String(seed, looseName(doc.NameOf(child)))), depth+1)
			}
		}
	}
	visit(n, 0, 0)
	return p
}

// asNumber reads a short decimal number, which a float64 holds exactly enough to tell it from others.
func asNumber(text string) (float64, bool) {
	const longest = 15
	if len(text) > longest || strings.Trim(text, "+-.0123456789") != "" {
		return 0, false
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil
}

// pair pairs the children of the drafts, and fails if unknown content depends on a guess.
func (m *merger) pair() pairing.Result {
	pairs := pairing.Match(&markupLists{m.doc, len(m.olds), slices.Concat(m.olds, m.news)})
	olds, news := m.byName(m.olds), m.byName(m.news)
	isPaired := make([]bool, len(m.olds))
	for j, i := range pairs.Old {
		// Only a Tree's elements are renamed. Elsewhere another name is another field.
		if i != pairing.None && !m.exact && m.node.Kind != splice.Root && m.doc.NameOf(m.olds[i]) != m.doc.NameOf(m.news[j]) {
			pairs.Old[j] = pairing.None
		} else if i != pairing.None {
			isPaired[i] = true
		}
	}
	// The only child of a name is the one that it was, however much it has changed.
	isSure := make([]bool, len(m.olds))
	for name, only := range olds {
		if len(only) != 1 || len(news[name]) != 1 {
			continue
		}
		i, j := only[0], news[name][0]
		if !isPaired[i] && pairs.Old[j] == pairing.None {
			pairs.Old[j] = i
		}
		isSure[i] = pairs.Old[j] == i
	}
	if m.node.Kind == splice.Root && len(m.olds) == 1 && len(m.news) == 1 {
		pairs.Old[0], isSure[0] = 0, true
	}
	m.checkDoubts(slices.DeleteFunc(pairs.Doubts, func(d pairing.Doubt) bool { return isSure[d.Item] }), func(i int) (*splice.Node, string) {
		if m.found[i] == nil {
			return nil, ""
		}
		u := unknowns{editor: m.editor}
		u.beyond(m.found[i], m.olds[i])
		u.add(splice.Notes(m.found[i])...)
		return m.found[i], u.text.String()
	})
	return pairs
}

// byName returns the indexes of the elements of each loose name.
func (e *editor) byName(elements []*splice.Node) map[string][]int {
	groups, loose := make(map[string][]int), make(map[string]string)
	for i, n := range elements {
		name := e.doc.NameOf(n)
		if _, isKnown := loose[name]; !isKnown {
			loose[name] = looseName(name)
		}
		groups[loose[name]] = append(groups[loose[name]], i)
	}
	return groups
}

// counterparts returns, for each written child, the child of n that it was read from, or nil.
func (e *editor) counterparts(n *splice.Node, written []*splice.Node) []*splice.Node {
	children, found := e.doc.Elements(n), make([]*splice.Node, len(written))
	candidates := e.byName(children)
	for name, group := range e.byName(written) {
		rivals := candidates[name]
		if len(group) == 1 && len(rivals) == 1 {
			found[group[0]] = children[rivals[0]]
			continue
		}
		// The value may have left some out, or have them in another order.
		l := &profileLists{old: len(rivals), profiles: make([]pairing.Profile, len(rivals)+len(group))}
		fields := make(map[uint64]bool)
		for k, i := range group {
			l.profiles[l.old+k] = profileOf(e.doc, written[i], func(field uint64) bool {
				fields[field] = true
				return true
			})
		}
		for k, i := range rivals {
			l.profiles[k] = profileOf(e.doc, children[i], func(field uint64) bool { return fields[field] })
		}
		for k, i := range pairing.Match(l).Old {
			if i != pairing.None {
				found[group[k]] = children[rivals[i]]
			}
		}
	}
	return found
}

// profileLists are pairing.Lists whose items are equal if they have the same leaves, in any order.
type profileLists struct {
	old      int
	profiles []pairing.Profile
}

func (l *profileLists) Len() (old, changed int)          { return l.old, len(l.profiles) - l.old }
func (l *profileLists) Identity(int) uintptr             { return 0 }
func (l *profileLists) Equal(a, b int) bool              { return l.Hash(a) == l.Hash(b) }
func (l *profileLists) Profile(item int) pairing.Profile { return l.profiles[item] }

func (l *profileLists) Hash(item int) uint64 {
	var sum uint64
	for _, leaf := range l.profiles[item].Leaves {
		sum += leaf.Value
	}
	return sum
}
