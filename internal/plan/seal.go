package plan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// seal checks a finished scope and builds its tables. inherited are the Descendants of the
// scopes around it.
func (c *compiler) seal(s *Scope, inherited []*Claim) {
	hasChildren := len(s.Children.All) > 0 || s.Deep != nil
	switch {
	case s.Whole != nil && (hasChildren || s.Text != nil):
		c.fail("Tree, InnerXML, InnerText and Custom take all the content%s, so no other field can read text or children", s.where())
	case s.blocks > 1 && (s.ReadsText() || len(s.Extras) > 0):
		c.fail("a Sequence puts %s in more than one place, so it can hold only children and attributes", s.Wrapper.Label())
	case s.Texts != nil && (s.Deep != nil || slices.ContainsFunc(s.Children.All, func(c *Claim) bool { return c.Wrapper != nil })):
		c.fail("Texts counts the children of its element, so no Path or Descendant can stand beside it")
	case s.Text != nil && s.Run != nil, s.Texts != nil && (s.Text != nil || s.Run != nil || s.Whole != nil):
		c.fail("two fields read the text%s", s.where())
	}
	if s.Deep == nil && len(inherited) > 0 {
		s.Deep = new(Scope)
	}
	if deep := s.Deep; deep != nil {
		deep.Children.All = append(deep.Children.All, inherited...)
		deep.Deep, deep.Tolerant, deep.SimpleContent, deep.Simple = deep, true, true, true
		c.sealTable(&deep.Children, s)
		inherited = deep.Children.All
		for _, claim := range inherited {
			claim.Doubtful = true
		}
	}
	readsMore := s.Whole != nil || s.Run != nil || s.Texts != nil || s.Order != nil || slices.ContainsFunc(s.Extras, (*Part).looksAtContent)
	s.SimpleContent = !readsMore && (s.Text == nil || !hasChildren && s.Deep == nil)
	s.Simple = s.SimpleContent && len(s.Extras) == 0
	s.ReadsTag = slices.ContainsFunc(s.Extras, func(p *Part) bool { return p.Node.Kind != shape.OtherAttrs })
	s.Verbatim = s.Verbatim || s.Text != nil || s.Run != nil
	c.sealTable(&s.Attrs, s)
	c.sealTable(&s.Children, s)
	for _, claim := range s.Attrs.All {
		if claim.Name.isLiteral() {
			claim.Open = " " + claim.Name.Local + `="`
		}
	}
	for _, claim := range s.Children.All {
		claim.Doubtful = claim.isDoubtful()
		if claim.Wrapper != nil {
			c.seal(claim.Wrapper, inherited)
		}
	}
}

func (p *Part) looksAtContent() bool {
	return p.Node.Kind == shape.Comments || p.Node.Kind == shape.Source
}

// isDoubtful reports whether anything but the claim's own name decides who reads what it writes.
func (c *Claim) isDoubtful() bool {
	inside := c.Wrapper
	if c.Element != nil {
		inside = &c.Element.Body.Scope
	}
	return c.Rivals || c.Element != nil && c.Element.Variants != nil ||
		inside.Namer != nil || inside.TakesAttrs || inside.Whole != nil || inside.Text != nil && inside.Text.Preview ||
		slices.ContainsFunc(inside.Attrs.All, func(attr *Claim) bool { return attr.Name.Form > Plain && attr.Name.Local == "nil" })
}

// isLiteral reports whether the name is written the same in every context.
func (n *Name) isLiteral() bool { return n.Form <= Plain && n.Local != Wildcard }

func (c *compiler) sealTable(t *Table, in *Scope) {
	if len(t.All) == 0 {
		return
	}
	t.Words.words = make([]string, 0, len(t.All))
	t.Routes = make([]Route, 0, len(t.All))
	for i, claim := range t.All {
		t.TakesDeclarations = t.TakesDeclarations || claim.OrDeclaration
		if claim.Name.Local != Wildcard {
			t.addWords(&claim.Name)
		}
		if claim.Name.Local == Wildcard || claim.Name.Fold != Exactly {
			t.Loose = append(t.Loose, claim)
		} else if route := &t.Routes[t.Words.Find([]byte(claim.Name.Local))]; route.Claims == nil {
			route.Claims = t.All[i : i+1 : i+1]
		} else {
			route.Claims = append(route.Claims, claim)
		}
	}
	for word := range t.Routes {
		route, local := &t.Routes[word], t.Words.words[word]
		for _, claim := range t.Loose {
			if claim.Name.FitsLocal([]byte(local)) {
				route.Claims = append(route.Claims, claim)
			}
		}
		rank(route.Claims, local)
		c.checkRivals(route.Claims, in)
		route.noteWinner()
	}
	rank(t.Loose, "")
	c.checkRivals(slices.DeleteFunc(slices.Clone(t.Loose), func(c *Claim) bool { return c.Name.Local != Wildcard }), in)
}

// addWords adds the spellings of a name that are likely to come. Others still match, more slowly.
func (t *Table) addWords(n *Name) {
	spellings := []string{n.Local}
	if n.Fold != Exactly {
		spellings = append(spellings, strings.ToLower(n.Local), strings.ToUpper(n.Local),
			lexical.Camel(n.Local), lexical.Pascal(n.Local), lexical.Hyphen(n.Local), lexical.Snake(n.Local))
	}
	for i, word := range spellings {
		if i > 0 && (word == "xmlns" || !scan.IsLocalName(word) || !n.FitsLocal([]byte(word))) {
			continue
		}
		if t.Words.add(word) == len(t.Routes) {
			t.Routes = append(t.Routes, Route{})
		}
	}
}

func (c *Claim) guarded() bool { return c.Element != nil && c.Element.Guarded }

// rank puts the claims on a local name in the order in which they get to take it.
func rank(claims []*Claim, local string) {
	if len(claims) < 2 {
		return
	}
	// Each criterion counts only among claims that tie on those before it.
	score := func(c *Claim) int {
		return bit(c.Name.Local != Wildcard)<<4 | bit(c.Name.Local == local)<<3 | int(c.Name.Form)<<1 | bit(c.guarded())
	}
	slices.SortStableFunc(claims, func(a, b *Claim) int { return cmp.Compare(score(b), score(a)) })
}

func bit(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

// checkRivals refuses two fields that nothing tells apart.
func (c *compiler) checkRivals(claims []*Claim, in *Scope) {
	for i, a := range claims {
		a.Rivals = a.Rivals || a.hasRival(claims)
		for _, b := range claims[:i] {
			if !a.guarded() && b.guarded() && a.Name.same(&b.Name) && b.Element.namesType() {
				a.Fallback = true
			}
			switch {
			case !a.Name.same(&b.Name) || a.In != b.In:
			case a.Part != nil && b.Part != nil && (a.Part == b.Part || a.Part.Sequence != nil && a.Part.Sequence == b.Part.Sequence):
			case a.guarded() != b.guarded():
			case a.guarded() && !sameGuards(a.Element.Variants[0].Guards, b.Element.Variants[0].Guards):
			case a.Wrapper != nil || b.Wrapper != nil:
				c.fail("a Path and a Child both read <%s>%s: use Path for both, or move the field inside the Child", a.Name.String(), in.where())
			default:
				c.fail("two fields read <%s>%s (Many reads every occurrence; When tells them apart)", a.Name.String(), in.where())
			}
		}
	}
}

// hasRival reports whether another of the claims on a local name could fit where c does.
func (c *Claim) hasRival(claims []*Claim) bool {
	return slices.ContainsFunc(claims, func(other *Claim) bool {
		return other != c && !c.Name.rulesOut(&other.Name) && !other.Name.rulesOut(&c.Name)
	})
}

func sameGuards(a, b []Guard) bool {
	return slices.EqualFunc(a, b, func(g, h Guard) bool {
		return g.Kind == h.Kind && g.Attr.same(&h.Attr) && g.Value == h.Value && g.Type.same(&h.Type)
	})
}

// noteWinner notes when the best claim on a word needs no further questions.
func (r *Route) noteWinner() {
	switch best := r.Claims[0]; {
	case best.guarded() || best.isContested(r.Claims):
	case best.Name.takesUnprefixed() || best.Part != nil && best.Name.Form == Exact && best.Name.Space == "" && best.Element == nil:
		// An attribute with no prefix is in no namespace.
		r.Direct = best
	case best.Name.Form == Exact && best.Name.Space != "":
		r.Exact = best
	}
}

// Label names a part in a message: "<a>", "one of <a>, <b>", "the attribute a".
func (p *Part) Label() string {
	switch p.Kind {
	case TextPart:
		return "the text"
	case RepeatPart:
		for _, inner := range slices.Concat(p.Item.Required, p.Item.Later) {
			return inner.Label()
		}
		return "the Sequence"
	case ChoicePart:
		return "one of " + shape.Choices(p.firstClaims(), (*Claim).Label)
	case ChildPart:
		if len(p.Claims) == 1 {
			return p.Claims[0].Label()
		}
		return "one of " + shape.Choices(p.Claims, (*Claim).Label)
	default:
		return "the attribute " + p.Claims[0].Name.String()
	}
}

// Label names the child that a claim takes.
func (c *Claim) Label() string {
	if c.Scalar != nil {
		return "text"
	}
	label := "<" + c.Name.String()
	if c.guarded() && !c.Element.Choosy {
		for _, g := range c.Element.Variants[len(c.Element.Variants)-1].Guards {
			label += " " + g.String()
		}
	}
	return label + ">"
}

// String spells the attribute that meets the condition.
func (g *Guard) String() string { return g.Attr.String() + `="` + g.Value + `"` }
