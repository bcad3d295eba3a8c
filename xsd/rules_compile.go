package xsd

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/pattern"
	"github.com/xmlcomb/x/internal/shape"
)

// compileRules adds the facets of t to the rules of its base.
func compileRules(t *datatype) *rules {
	if t.base == nil {
		return primitiveRules(t.primitive)
	}
	r := *t.base.rules()
	if r.err != nil {
		return &r
	}
	r.bounds, r.choices, r.patterns = slices.Clip(r.bounds), slices.Clip(r.choices), slices.Clip(r.patterns)
	for _, f := range merged(t.facets) {
		if err := r.add(t, f); err != nil {
			r.err = fmt.Errorf("xsd.%s: %w", f.kind, err)
			return &r
		}
	}
	r.allowsAll = r.minLength == 0 && min(r.maxLength, r.totalDigits, r.fractionDigits) == unlimited &&
		len(r.bounds)+len(r.choices)+len(r.patterns) == 0
	r.err = r.contradiction()
	if r.err == nil && r.ifEmpty != nil {
		r.err = r.checkStandIn(t.space.apply([]byte(*r.ifEmpty)))
	}
	return &r
}

func primitiveRules(p *primitive) *rules {
	r := &rules{primitive: p, allowsAll: true, maxLength: unlimited, totalDigits: unlimited, fractionDigits: unlimited}
	if p.verify != nil {
		r.err = p.verify()
	}
	for _, part := range p.parts {
		if r.err == nil {
			r.err = part.verifyAll()
		}
	}
	return r
}

// merged joins the enumerations of one step, and its patterns.
func merged(facets []Facet) []Facet {
	var out []Facet
	for _, f := range facets {
		i := slices.IndexFunc(out, func(earlier Facet) bool { return earlier.kind == f.kind })
		if i >= 0 && (f.kind == enumerationFacet || f.kind == patternFacet) {
			out[i].texts = slices.Concat(out[i].texts, f.texts)
		} else {
			out = append(out, f)
		}
	}
	return out
}

func (r *rules) add(t *datatype, f Facet) error {
	switch f.kind {
	case lengthFacet, minLengthFacet, maxLengthFacet:
		return r.addLength(f)
	case totalDigitsFacet, fractionDigitsFacet:
		return r.addDigits(f)
	case minInclusiveFacet:
		return r.addBound(bound{text: f.texts[0], side: greater, inclusive: true}, "at least")
	case maxInclusiveFacet:
		return r.addBound(bound{text: f.texts[0], side: less, inclusive: true}, "at most")
	case minExclusiveFacet:
		return r.addBound(bound{text: f.texts[0], side: greater}, "greater than")
	case maxExclusiveFacet:
		return r.addBound(bound{text: f.texts[0], side: less}, "less than")
	case enumerationFacet, fixedFacet:
		return r.addChoice(t, f)
	case patternFacet:
		return r.addPatterns(f.texts, "")
	case lexicalFacet:
		return r.addPatterns(f.texts[:1], f.texts[1])
	case whiteSpaceFacet:
		return checkSpace(t.base.space, whiteSpace(f.count))
	case ifEmptyFacet:
		r.ifEmpty = &f.texts[0]
		return nil
	}
	return errors.New("the zero Facet is no facet")
}

func (r *rules) notApplicable() error { return fmt.Errorf("it does not apply to %s", r.name) }

func (r *rules) addLength(f Facet) error {
	switch {
	case f.count < 0:
		return fmt.Errorf("%d is no length", f.count)
	case r.family == qNameFamily:
		return nil // XML Schema allows these facets on names, and has them ignored
	case r.length == nil:
		return r.notApplicable()
	}
	if f.kind != maxLengthFacet {
		r.minLength = max(r.minLength, f.count)
	}
	if f.kind != minLengthFacet {
		r.maxLength = min(r.maxLength, f.count)
	}
	return nil
}

func (r *rules) addDigits(f Facet) error {
	switch {
	case r.precision == nil:
		return r.notApplicable()
	case f.count < 0 || f.count == 0 && f.kind == totalDigitsFacet:
		return fmt.Errorf("no number has %d digits", f.count)
	case f.kind == totalDigitsFacet:
		r.totalDigits = min(r.totalDigits, f.count)
	default:
		r.fractionDigits = min(r.fractionDigits, f.count)
	}
	return nil
}

func (r *rules) addBound(b bound, relation string) error {
	if r.compare == nil {
		return r.notApplicable()
	}
	text := trim.apply([]byte(b.text))
	b.text, b.value = string(text), r.typ.New()
	if err := r.parse(detached{}, b.value, text); err != nil {
		return quoted(text, err)
	}
	b.err = mismatch("is not %s %s", relation, b.text)
	// A bound that the new one implies need not be checked.
	r.bounds = slices.DeleteFunc(slices.Clone(r.bounds), func(old bound) bool {
		return old.side == b.side && r.compare(b.value, old.value) == b.side
	})
	r.bounds = append(r.bounds, b)
	return nil
}

func (r *rules) addChoice(t *datatype, f Facet) error {
	if len(f.texts) == 0 {
		return errors.New("it has no values")
	}
	c := &choice{texts: f.texts, spelled: make(map[string]struct{}, len(f.texts)), keys: make(map[string]struct{}, len(f.texts))}
	for _, literal := range f.texts {
		text := t.space.apply([]byte(literal))
		key, err := t.base.keyOf(text)
		if err != nil {
			return quoted(text, err)
		}
		c.keys[key] = struct{}{}
		if !r.usesScope {
			c.spelled[string(text)] = struct{}{}
		}
	}
	c.err = mismatch("is not one of %s", shape.Choices(f.texts, fault.Quote[string]))
	if f.kind == fixedFacet {
		c.err = mismatch("is not the fixed value %s", fault.Quote(f.texts[0]))
		r.fixed = t.base.fixedText(t.space.apply([]byte(f.texts[0])))
	}
	// The base has just allowed every value, so its own choices need not be checked again.
	inherited := t.base.rules().choices
	r.choices = slices.DeleteFunc(slices.Clone(r.choices), func(old *choice) bool { return slices.Contains(inherited, old) })
	r.choices = append(r.choices, c)
	return nil
}

// fixedText returns nil for a value whose text depends on the document, or is the value itself.
func (t *datatype) fixedText(text []byte) *fixedText {
	value := t.typ.New()
	if t.parse == nil || t.usesScope || t.readDetached(value, text) != nil {
		return nil
	}
	usual, err := t.format(detached{}, nil, value)
	if err != nil {
		return nil
	}
	return &fixedText{string(text), string(usual)}
}

// addPatterns takes what to say of a text that does not match, if the pattern is a built-in type's.
func (r *rules) addPatterns(alternatives []string, complaint string) error {
	if len(alternatives) == 0 {
		return errors.New("it has no expression")
	}
	p, err := pattern.Compile(alternatives...)
	if err != nil {
		return patternFault(alternatives, err)
	}
	rule := textRule{Pattern: p, alternatives: alternatives, isBuiltin: complaint != "", err: mismatch("%s", complaint)}
	if !rule.isBuiltin {
		rule.err = mismatch("does not match the pattern %s", cutPattern(strings.Join(alternatives, " or ")))
	}
	r.patterns = append(r.patterns, rule)
	return nil
}

// patternFault names the alternative that err is about.
func patternFault(alternatives []string, err error) error {
	for _, expression := range alternatives {
		if _, own := pattern.Compile(expression); own != nil {
			return fmt.Errorf("%s is not valid: %w", cutPattern(expression), own)
		}
	}
	return err
}

func cutPattern(expression string) string {
	const longest = 160
	if runes := []rune(expression); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return expression
}

func checkSpace(base, space whiteSpace) error {
	switch {
	case space == unknownSpace:
		return errors.New(`the rule must be "preserve", "replace" or "collapse"`)
	case space != base && space != collapse && base != preserve:
		return fmt.Errorf("it cannot keep white space, as the base %s", base.effect())
	}
	return nil
}

func (r *rules) contradiction() error {
	if r.minLength > r.maxLength {
		return fmt.Errorf("xsd.Restrict: no length is at least %d and at most %d", r.minLength, r.maxLength)
	}
	for _, low := range r.bounds {
		for _, high := range r.bounds {
			if low.side == greater && high.side == less && r.compare(low.value, high.value) == greater {
				return fmt.Errorf("xsd.Restrict: the minimum, %s, is greater than the maximum, %s", low.text, high.text)
			}
		}
	}
	return nil
}

// checkStandIn checks the value of an IfEmpty.
func (r *rules) checkStandIn(text []byte) (err error) {
	value := r.typ.New()
	if r.parse != nil {
		err = r.parse(detached{}, value, text)
	}
	if err == nil {
		err = r.check(detached{}, value, text)
	}
	if err != nil {
		return fmt.Errorf("xsd.IfEmpty: %w", quoted(text, err))
	}
	return nil
}
