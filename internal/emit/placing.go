package emit

import (
	"cmp"
	"strings"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/scan"
)

// placing makes markup fit for the writer's present place, by way of a Scanner. It is a markup.Place.
type placing struct {
	w   *Writer
	how Markup
}

// InScope implements markup.Place.
func (p *placing) InScope(prefix string) string { return p.w.SpaceOf(prefix) }

// Meant implements markup.Place.
func (p *placing) Meant(prefix string) string { return p.w.meant(prefix, &p.how) }

// meant returns the namespace of a prefix that markup uses but does not declare.
func (w *Writer) meant(prefix string, how *Markup) string {
	present := w.SpaceOf(prefix)
	switch {
	case prefix == "" && how.StandsAlone:
		return ""
	case prefix == "" || present != "" && !how.StandsAlone:
		return present
	}
	bound := ""
	if how.Bound != nil {
		bound = how.Bound.SpaceOf(prefix)
	}
	return cmp.Or(bound, w.WantedSpace(prefix, 0), present)
}

// prepare returns text as it is to be written, or says what is wrong with it and what would help.
func (p *placing) prepare(text string) (string, *fault.Error) {
	w := p.w
	placed, err := p.attempt(text, w.Lenient, w.Replacement)
	switch {
	case err == nil:
		return placed, nil
	case err.Kind == fault.Limit:
		return "", fault.New(fault.Limit, "in the markup %s: %s", fault.Quote(text), err.Message)
	}
	// A remedy is named only if it has been seen to work.
	works := func(lenient bool, replacement *string) bool {
		_, err := p.attempt(text, lenient, replacement)
		return err == nil
	}
	_, withPrefixes := p.place(text, true)
	remedy := ""
	switch {
	case withPrefixes == nil:
		remedy = " (Namespace binds it, or Lenient() writes it as it is)"
	case works(true, w.Replacement):
		remedy = " (Lenient() mends it)"
	case works(w.Lenient, new("")):
		remedy = " (the option ReplaceInvalid replaces or drops it)"
	case works(true, new("")):
		remedy = " (Lenient() with ReplaceInvalid mends it)"
	}
	return "", fault.New(fault.Value, "%s is not well-formed markup: %s%s", fault.Quote(text), withoutRemedy(err), remedy)
}

// attempt places text, after mending it if need be as far as the given options allow.
func (p *placing) attempt(text string, lenient bool, replacement *string) (string, *fault.Error) {
	placed, err := p.place(text, lenient)
	if err == nil || err.Kind == fault.Limit {
		return placed, err
	}
	mender := Writer{Options: Options{Replacement: replacement}}
	legal, illegal := mender.legal(text)
	if illegal != nil {
		return "", err
	}
	mode, copier := scan.Default, markup.Copier{InScope: true}
	if lenient {
		mode = scan.Lenient
	}
	if lenient && replacement != nil {
		// A lenient reader makes control characters of references.
		copier.Expand = func(text []byte) []byte {
			legal, _ := mender.legal(string(text))
			return []byte(legal)
		}
	}
	mended, err := p.copy(legal, mode, true, copier)
	if err != nil {
		return "", err
	}
	return p.place(mended, lenient)
}

// place checks text strictly, and gives it the declarations and references that it needs here.
func (p *placing) place(text string, anyPrefix bool) (string, *fault.Error) {
	copier := markup.Copier{To: p, KeepsRepeats: !p.how.StandsAlone}
	if !p.how.Exact && p.w.encoding != nil && strings.ContainsFunc(text, p.w.lacks) {
		copier.Refer = p.w.refer
	}
	return p.copy(text, scan.Strict, anyPrefix, copier)
}

// copy reads text as the content of a wrapper, which binds the prefixes that it may use.
func (p *placing) copy(text string, mode scan.Mode, anyPrefix bool, copier markup.Copier) (string, *fault.Error) {
	doc, declarations := p.appendWrapper(p.w.scratch[:0], []byte(text), anyPrefix)
	wrapper := len(doc)
	doc = append(append(doc, text...), wrapperEnd...)
	p.w.scratch = doc

	limits := p.w.wrappedLimits()
	limits.Attrs = max(limits.Attrs, declarations)
	s := scan.NewString(string(doc), &scan.Options{Mode: mode, Limits: limits, Charset: "UTF-8"})
	defer s.Release()
	if s.Next() != scan.Start {
		return "", s.Err()
	}
	copied, ok := copier.Append(doc[:0], s)
	switch {
	case !ok:
		return "", s.Err()
	case s.Consumed() != int64(wrapper+len(text)+len(wrapperEnd)):
		return "", fault.New(fault.Syntax, "it has an end tag without a start tag")
	}
	return string(copied), nil
}

// appendWrapper appends the wrapper's start tag, and counts its declarations. It has only the
// prefixes that text has, so that its size does not depend on the scope's.
func (p *placing) appendWrapper(dst, text []byte, anyPrefix bool) (tag []byte, declarations int) {
	dst = append(dst, "<_"...)
	var declared bindings
	for name := range markup.Qualifiers(text) {
		prefix := string(name)
		space := p.Meant(prefix)
		if space == "" && !anyPrefix || declared.find(prefix) > 0 {
			continue
		}
		// The Scanner needs a namespace only to compare it, and one longer than text equals none in there.
		if space == "" {
			space = "undeclared:" + prefix
		} else if len(space) > len(text) {
			space = "long:" + cmp.Or(p.w.PrefixOf(space), prefix)
		}
		declared.push(Binding{prefix, space})
		dst = markup.AppendDeclaration(dst, prefix, space)
	}
	return append(dst, '>'), len(declared.list)
}
