package plan

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/scan"
)

// Form is how a name says which namespace it means, from the least exact to the most.
type Form uint8

// The forms of a name.
const (
	AnySpace Form = iota // "{*}a", "*", "{!uri}*"
	Plain                // "a"
	Spelled              // "p:a", with p not bound
	Exact                // "{uri}a", or a bound prefix
)

// Fold is how freely a local name matches.
type Fold uint8

// The folds. Loosely also ignores hyphens and underscores.
const (
	Exactly Fold = iota
	AnyCase
	Loosely
)

// Wildcard is the local name that matches every other.
const Wildcard = "*"

// Name is a pattern for the name of an element or attribute.
type Name struct {
	Local, Prefix, Space string
	Aliases              []string
	Form                 Form
	Fold                 Fold
	// Derived is whether Auto has made the name, and Untuned whether no tuning reaches it.
	Derived, Untuned bool
	// AsDefault is whether Space is the description's default namespace.
	AsDefault bool
	// Other is whether an AnySpace needs a namespace, other than Except.
	Other  bool
	Except string
	// Anywhere is a spelling of the local name that fits in any namespace, as in encoding/xml.
	Anywhere string
}

// Seen is a name in a document.
type Seen struct {
	Local, Prefix []byte
	Space         string
	// Home is the namespace in which a prefixed name still fits a plain pattern: the parent's
	// for an element, its own for a root, none for an attribute.
	Home string
}

// Fits reports whether the name matches.
func (n *Name) Fits(s *Seen) bool {
	return (n.FitsSpace(s) || n.Anywhere == string(s.Local)) && n.FitsLocal(s.Local)
}

// FitsSpace reports whether the name matches, if its local part does.
func (n *Name) FitsSpace(s *Seen) bool {
	undeclared := len(s.Prefix) > 0 && s.Space == ""
	switch {
	case n.Form == AnySpace:
		return !n.Other || s.Space != "" && s.Space != n.Except
	case n.Form == Plain:
		return len(s.Prefix) == 0 || s.Space == s.Home && !undeclared
	case n.Form == Spelled || undeclared:
		return n.Prefix == string(s.Prefix) || n.Fold != Exactly && equalFold(n.Prefix, s.Prefix, false)
	}
	return n.Space == s.Space || slices.Contains(n.Aliases, s.Space)
}

// FitsLocal reports whether the local part matches.
func (n *Name) FitsLocal(local []byte) bool {
	return n.Local == string(local) || n.Local == Wildcard ||
		n.Fold != Exactly && equalFold(n.Local, local, n.Fold == Loosely)
}

// equalFold compares in any letter case and, if loose, without hyphens and underscores.
func equalFold(a string, b []byte, loose bool) bool {
	for {
		for loose && len(a) > 0 && (a[0] == '-' || a[0] == '_') {
			a = a[1:]
		}
		for loose && len(b) > 0 && (b[0] == '-' || b[0] == '_') {
			b = b[1:]
		}
		if len(a) == 0 || len(b) == 0 {
			return len(a) == len(b)
		}
		x, xSize := utf8.DecodeRuneInString(a)
		y, ySize := utf8.DecodeRune(b)
		if x != y && unicode.ToLower(x) != unicode.ToLower(y) && unicode.ToUpper(x) != unicode.ToUpper(y) {
			return false
		}
		a, b = a[xSize:], b[ySize:]
	}
}

// Resembles reports whether a local name differs from n's only in letter case or, if loose,
// also in hyphens and underscores.
func (n *Name) Resembles(local []byte, loose bool) bool { return equalFold(n.Local, local, loose) }

// same reports whether two patterns take the same names.
func (n *Name) same(m *Name) bool {
	folded := n.Fold != Exactly && n.Fold == m.Fold && n.Fold != Loosely && strings.EqualFold(n.Local, m.Local)
	return (n.Local == m.Local || folded) && n.Form == m.Form && n.Space == m.Space && (n.Form != Spelled || n.Prefix == m.Prefix) &&
		n.Other == m.Other && n.Except == m.Except
}

// equal reports whether two patterns are the same in every way that matters to reading.
func (n *Name) equal(m *Name) bool {
	return n.same(m) && n.Prefix == m.Prefix && n.Fold == m.Fold && n.Anywhere == m.Anywhere && slices.Equal(n.Aliases, m.Aliases)
}

// takesUnprefixed reports whether every name with no prefix matches, if its local part does.
func (n *Name) takesUnprefixed() bool { return n.Form == Plain || n.Form == AnySpace && !n.Other }

// rulesOut reports whether n is a wildcard that leaves out the only namespace of m.
func (n *Name) rulesOut(m *Name) bool {
	return n.Other && m.hasOneSpace() && (m.Space == n.Except || m.Space == "")
}

func (n *Name) hasOneSpace() bool { return n.Form == Exact && len(n.Aliases) == 0 && n.Anywhere == "" }

// isApart reports whether no name with a declared namespace fits both n and m.
func (n *Name) isApart(m *Name) bool {
	return n.rulesOut(m) || m.rulesOut(n) || n.hasOneSpace() && m.hasOneSpace() && n.Space != m.Space
}

// String spells the name as a description would.
func (n *Name) String() string {
	switch {
	case n.Other:
		return "{!" + n.Except + "}" + n.Local
	case n.Prefix != "":
		return n.Prefix + ":" + n.Local
	case n.Form == Exact && !n.AsDefault:
		return "{" + n.Space + "}" + n.Local
	}
	return n.Local
}

// Role is what a name names.
type Role uint8

// The roles. A TypeName is the value of xsi:type.
const (
	ElementName Role = iota
	AttrName
	TypeName
)

// Name parses a name as it is written in a description.
func (e *Env) Name(text string, role Role) (Name, error) {
	n := Name{Local: text, Form: Plain, Fold: e.fold}
	if rest, braced := strings.CutPrefix(text, "{"); braced {
		n.Form = Exact
		if end := strings.LastIndexByte(rest, '}'); end >= 0 {
			n.Space, n.Local = rest[:end], rest[end+1:]
		}
		except, other := strings.CutPrefix(n.Space, "!")
		if other && n.Local == Wildcard {
			n.Form, n.Space, n.Other, n.Except = AnySpace, "", true, except
		} else if n.Space == Wildcard {
			n.Form, n.Space = AnySpace, ""
		} else if b := e.bindingOfSpace(n.Space); b != nil {
			n.Aliases = b.Aliases
		}
	} else if prefix, local, prefixed := strings.Cut(text, ":"); prefixed {
		if !scan.IsLocalName(prefix) {
			return n, badName(text)
		}
		n.Form, n.Prefix, n.Local = Spelled, prefix, local
		if b := e.binding(prefix); b != nil {
			n.Form, n.Space, n.Aliases = Exact, b.Space, b.Aliases
		}
	} else if text == Wildcard {
		n.Form = AnySpace
	} else if b := e.binding(""); b != nil && role != AttrName {
		n.Form, n.Space, n.Aliases, n.AsDefault = Exact, b.Space, b.Aliases, true
	}

	switch {
	case n.Prefix == "xmlns" || n.Space == scan.XMLNSSpace || role == AttrName && n.Local == "xmlns":
		return n, fmt.Errorf("%q is a namespace declaration, not a name (the Namespace method declares one)", text)
	case n.Local == Wildcard:
		return n, nil
	case n.Space == scan.XMLSpace || n.Space == scan.XSISpace:
		n.Fold = Exactly
	case role != TypeName && e.styles[role] != nil && scan.IsLocalName(n.Local):
		n.Local = e.styles[role].respell(role, n.Local)
	}
	if !scan.IsLocalName(n.Local) {
		return n, badName(text)
	}
	return n, nil
}

func badName(text string) error {
	remedy := ""
	if strings.HasPrefix(text, "@") {
		remedy = " (Attr reads an attribute, named without the @)"
	} else if strings.Contains(text[strings.LastIndexAny(text, "} ")+1:], "/") {
		remedy = " (Path goes through several elements)"
	} else if strings.Contains(text, ">") {
		remedy = " (Path goes through several elements, whose names are separated by /)"
	} else if space, local, ok := strings.Cut(text, " "); ok && strings.Contains(space, ":") && scan.IsLocalName(local) {
		remedy = fmt.Sprintf(" (a name in a namespace is written %q)", "{"+space+"}"+local)
	}
	return fmt.Errorf("%q is not an XML name%s", text, remedy)
}

// Steps splits a path at the slashes outside braces.
func Steps(path string) []string {
	path = strings.TrimPrefix(path, "/")
	var all []string
	start, braced := 0, false
	for i := range len(path) {
		switch c := path[i]; {
		case c == '{' || c == '}':
			braced = c == '{'
		case c == '/' && !braced:
			all, start = append(all, path[start:i]), i+1
		}
	}
	return append(all, path[start:])
}
