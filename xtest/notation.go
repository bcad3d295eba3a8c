package xtest

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/shape"
)

// A Convert around a scalar usually parses a notation, such as money or a date, that random text
// never hits. This file finds texts that it reads: common notations, what its own write function
// makes of a few values, and those with other digits and signs. The values that are drawn are
// still what the read function returns, so one that rounds or folds case on purpose passes.

// notation is what is known of the texts that a Convert or Check reads.
type notation struct {
	// scalar is the node, with any Child or Attr inside it left out. isText is whether there was none.
	scalar *shape.Node
	isText bool
	// texts are read without error. isRich is whether they have enough values to draw from.
	texts  []string
	isRich bool
	// suspects fill in a value that does not seem to come back. Drawing favours them,
	// so that a fault in a narrow range shows within a hundred checks.
	suspects []func(dst unsafe.Pointer)
	// suspectTexts wait to become suspects.
	suspectTexts []string
}

// fromNotation may draw n, a Convert or a Check, by way of its notation.
func (d *drawing) fromNotation(n *shape.Node, dst unsafe.Pointer, at setting) (presence, bool) {
	known := d.notationOf(n)
	if !known.isRich && known.suspects == nil || at.text.only != nil || at.text.not != nil || !known.isText && at.whens != nil {
		return presence{}, false
	}
	switch way := pick(at.t, 4, at.label); {
	case way == 0:
		// The draws inside come first, as they shrink best.
		return presence{}, false
	case way == 1 && known.suspects != nil:
		known.suspects[pick(at.t, len(known.suspects), at.label)](dst)
	case !known.isRich:
		return presence{}, false
	default:
		text := known.texts[evenPick(at.t, len(known.texts), at.label)]
		if way != 3 || !known.read(dst, withOtherDigits(at, text)) {
			known.read(dst, text)
		}
	}
	if !known.isText {
		return present, true
	}
	// A value that cannot be written is for Encode to report.
	text, wrote := known.write(dst)
	return presence{visible: !wrote || text != "" && (!at.text.isWord || !strings.ContainsFunc(text, isSpace)), isText: true}, true
}

func withOtherDigits(at setting, text string) string {
	changed := []byte(text)
	for i, c := range changed {
		if isDigit(c) && pick(at.t, 3, at.label) == 1 {
			changed[i] = '0' + byte(evenPick(at.t, 10, at.label))
		}
	}
	return string(changed)
}

func (s *survey) notationOf(n *shape.Node) *notation {
	if known, ok := s.notations.Load(n); ok {
		return known.(*notation)
	}
	found := new(notation)
	if s.hasNotation(n) {
		found.scalar, found.isText = asScalar(n), n.BaseScalar() != nil
		found.explore()
	}
	s.notations.Store(n, found)
	return found
}

// hasNotation reports whether n adapts one plain string or number, whose values the user does not supply.
func (s *survey) hasNotation(n *shape.Node) bool {
	t := n.Type.Reflect
	if n.Kind == shape.Check && t.Kind() != reflect.String || t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8 {
		return false
	}
	for ; n.Kind.Wraps() && n.Kind != shape.Nillable || n.Kind.IsNamed(); n = n.Inner {
		if s.supplies(n) != nil || isReadOnly(n) || n.Written != nil {
			return false
		}
	}
	return s.supplies(n) == nil && slices.ContainsFunc(
		[]shape.Form{shape.String, shape.Trimmed, shape.Collapsed, shape.Int, shape.Uint, shape.Float}, n.Is)
}

// asScalar returns n without the elements and attributes between it and its text.
func asScalar(n *shape.Node) *shape.Node {
	if n.Kind.IsScalar() {
		return n
	}
	if n.Kind.IsNamed() {
		return asScalar(n.Inner)
	}
	copied := *n
	copied.Inner = asScalar(n.Inner)
	return &copied
}

func (k *notation) read(dst unsafe.Pointer, text string) bool {
	k.scalar.Type.Reset(dst)
	return decode.DetachedText(k.scalar, dst, []byte(text)) == nil
}

// write takes a panic for a refusal, since it is also given values that no document has.
func (k *notation) write(src unsafe.Pointer) (text string, ok bool) {
	defer func() { _ = recover() }()
	out, err := encode.AppendDetachedText(nil, k.scalar, src)
	return string(out), err == nil
}

// valueOf returns what a text reads as, or nil. A panic is left for a draw to repeat and report.
func (k *notation) valueOf(text string) (value unsafe.Pointer) {
	defer func() {
		if recover() != nil {
			k.suspectText(text)
		}
	}()
	dst := k.scalar.Type.New()
	if !k.read(dst, text) {
		return nil
	}
	return dst
}

func (k *notation) suspectText(text string) { k.suspectTexts = append(k.suspectTexts, text) }

// keepShortestSuspects puts the simplest texts first, where a failure shrinks to.
func (k *notation) keepShortestSuspects() {
	const enoughSuspects = 16
	slices.SortFunc(k.suspectTexts, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	for _, text := range k.suspectTexts[:min(len(k.suspectTexts), enoughSuspects)] {
		k.suspects = append(k.suspects, func(dst unsafe.Pointer) { k.read(dst, text) })
	}
}

func (k *notation) same(a, b unsafe.Pointer) bool {
	if a == nil || b == nil {
		return false
	}
	first, second := k.scalar.Type.ValueAt(a).Interface(), k.scalar.Type.ValueAt(b).Interface()
	return reflect.DeepEqual(first, second) || difference(first, second, nil) == ""
}

func (k *notation) explore() {
	var own []string
	for _, seed := range seedValues(k.scalar.Type) {
		text, wrote := k.write(seed)
		if !wrote || slices.Contains(own, text) {
			continue
		}
		own = append(own, text)
		if k.dropsSign(text) {
			// No text reads as this value, so only the value itself can show the fault.
			k.suspects = append(k.suspects, func(dst unsafe.Pointer) { k.scalar.Type.CopyDeep(dst, seed) })
		}
	}
	tried, values := make(map[string]bool), make(map[string]bool)
	try := func(texts []string) {
		for _, text := range texts {
			if !tried[text] {
				tried[text] = true
				k.try(text, values)
			}
		}
	}
	try(own)
	// A write function that gives two words, such as "yes" and "no", may have given them all.
	k.isRich = len(values) > 1 && k.scalar.Type.Reflect.Kind() != reflect.String
	try(commonNotations)
	const mostVaried = 6
	for _, text := range distinctLayouts(k.texts, mostVaried) {
		try(variations(text))
	}
	k.isRich = k.isRich || len(values) >= enoughValues
	k.keepShortestSuspects()
}

// try notes a text if it is read, and its value among the values.
func (k *notation) try(text string, values map[string]bool) {
	value := k.valueOf(text)
	if value == nil {
		return
	}
	k.texts = append(k.texts, text)
	if len(values) < enoughValues {
		values[showValue(k.scalar.Type.ValueAt(value), nil)] = true
	}
	written, wrote := k.write(value)
	if !wrote || written != text && !k.same(value, k.valueOf(written)) {
		k.suspectText(text)
	}
}

// dropsSign reports whether reading loses the sign of a text such as "-0.05" or "-00:30", because
// its first number is zero: it keeps both the sign of "-1.05" and the rest of "0.05".
func (k *notation) dropsSign(text string) bool {
	numbers := digitRuns(text)
	if len(numbers) < 2 {
		return false
	}
	lead, first, rest := text[:numbers[0].from], text[numbers[0].from:numbers[0].to], text[numbers[0].to:]
	unsigned, one := strings.Replace(lead, "-", "", 1), first[1:]+"1"
	if unsigned == lead || strings.Trim(first, "0") != "" {
		return false
	}
	zeros := strings.Map(func(r rune) rune {
		if '0' <= r && r <= '9' {
			return '0'
		}
		return r
	}, rest)
	positive, negativeOne := k.valueOf(unsigned+first+rest), k.valueOf(lead+one+rest)
	return k.same(k.valueOf(text), positive) && !k.same(positive, k.valueOf(unsigned+first+zeros)) &&
		negativeOne != nil && !k.same(negativeOne, k.valueOf(unsigned+one+rest))
}
