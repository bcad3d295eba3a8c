package xsd

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/pattern"
)

// A pattern applies to text, but a value keeps little of the text that it was read from: 007 is 7.
// So where the usual text of a value does not match, the writer describes all of the value's texts
// by a pattern of its own, and searches for one that the type's patterns match too.

// respell returns another text of the value that was written as text, which the patterns match.
func (t *datatype) respell(text []byte) (string, bool) {
	rules := t.rules()
	if t.spellings == nil || t.usesScope {
		return "", false
	}
	key, err := t.unrestricted().keyOf(text)
	if err != nil {
		return "", false
	}
	isSame := func(other string) bool {
		otherKey, err := t.keyOf([]byte(other))
		return err == nil && otherKey == key
	}
	for _, other := range likelySpellings(t.family, string(text)) {
		if rules.checkText([]byte(other)) == nil && isSame(other) {
			return other, true
		}
	}
	spellings, err := pattern.Compile(t.spellings(string(text)))
	if err != nil {
		return "", false
	}
	other, found := pattern.Shortest(append(rules.allPatterns(), spellings)...)
	return other, found && isSame(other)
}

// unrestricted returns the base of t that has no facets.
func (t *datatype) unrestricted() *datatype {
	for t.base != nil {
		t = t.base
	}
	return t
}

// allPatterns returns the patterns that a text must match, with those of a list's items.
func (r *rules) allPatterns() []*pattern.Pattern {
	var all []*pattern.Pattern
	for _, rule := range r.patterns {
		all = append(all, rule.Pattern)
	}
	if !r.isList || len(r.parts) == 0 {
		return all
	}
	for _, rule := range r.parts[0].rules().patterns {
		item := "(" + strings.Join(rule.alternatives, "|") + ")"
		if items, err := pattern.Compile("(" + item + "( " + item + ")*)?"); err == nil {
			all = append(all, items)
		}
	}
	return all
}

// likelySpellings are what real schemas ask for, which is far quicker to try than to search for.
func likelySpellings(family, text string) []string {
	switch family {
	case "boolean":
		return []string{booleanSpellings(text)}
	case "hexBinary":
		return []string{strings.ToLower(text)}
	case decimalFamily:
		point := "."
		if strings.Contains(text, point) {
			point = ""
		}
		var padded []string
		for n := 1; n <= 12; n++ {
			padded = append(padded, zeros(n)+text, text+point+zeros(n))
		}
		return padded
	case "float32", "float64":
		return scientificSpellings(text)
	}
	return nil
}

// scientificSpellings have one digit before the point, which is not a zero.
func scientificSpellings(text string) (all []string) {
	f, err := strconv.ParseFloat(text, 64)
	mantissa, exponent, isFinite := strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e")
	if err != nil || !isFinite {
		return nil
	}
	if !strings.Contains(mantissa, ".") {
		mantissa += "."
	}
	signs := []string{"-"}
	if exponent[0] == '+' {
		signs = []string{"", "+"}
	}
	digits := strings.TrimPrefix(exponent[1:], "0")
	for ; len(mantissa) < 20; mantissa += "0" {
		for _, sign := range signs {
			for _, letter := range [...]string{"E", "e"} {
				start := strings.TrimSuffix(mantissa, ".") + letter + sign
				all = append(all, start+digits, start+"0"+digits, start+"00"+digits)
			}
		}
	}
	return all
}

// literal returns the pattern that matches only text.
func literal(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		if strings.ContainsRune(`\|.?*+(){}[]`, r) {
			escaped.WriteByte('\\')
		}
		escaped.WriteRune(r)
	}
	return escaped.String()
}

var otherBoolean = map[string]string{"true": "1", "1": "true", "false": "0", "0": "false"}

func booleanSpellings(text string) string {
	return otherBoolean[text]
}

// splitNumber returns the pattern of a plain number's sign, and its digits before and after the
// point without the zeros at their outer ends.
func splitNumber(text string) (sign, whole, fraction string) {
	text, negative := strings.CutPrefix(strings.TrimPrefix(text, "+"), "-")
	whole, fraction, _ = strings.Cut(text, ".")
	whole, fraction = strings.TrimLeft(whole, "0"), strings.TrimRight(fraction, "0")
	switch {
	case negative:
		sign = `-`
	case whole+fraction == "":
		sign = `[+\-]?`
	default:
		sign = `\+?`
	}
	return sign, whole, fraction
}

func integerSpellings(text string) string {
	sign, whole, _ := splitNumber(text)
	if whole == "" {
		whole = "0"
	}
	return sign + "0*" + whole
}

func decimalSpellings(text string) string {
	sign, whole, fraction := splitNumber(text)
	return sign + digitSpellings(whole, fraction)
}

func digitSpellings(whole, fraction string) string {
	switch {
	case fraction != "":
		return "0*" + whole + `\.` + fraction + "0*"
	case whole != "":
		return "0*" + whole + `(\.0*)?`
	}
	return `(0+(\.0*)?|\.0+)`
}

// floatSpellings moves the point, and the exponent with it, up to farthest places outside the digits.
// An infinity is any number that is too large.
func floatSpellings(text string) string {
	const farthest = 24
	mantissa, exponentText, _ := strings.Cut(strings.Replace(text, "E", "e", 1), "e")
	switch sign, isInfinite := strings.CutSuffix(text, "INF"); {
	case isInfinite:
		return floatSpellings(sign + "1e400")
	case text == "NaN":
		return text
	}
	sign, whole, fraction := splitNumber(mantissa)
	digits := whole + fraction
	if digits == "" {
		return sign + digitSpellings("", "") + `([eE][+\-]?[0-9]+)?`
	}
	exponent, _ := strconv.Atoi(exponentText)
	padded := zeros(farthest) + digits + zeros(farthest)
	var forms []string
	for point := range len(padded) + 1 {
		form := digitSpellings(strings.TrimLeft(padded[:point], "0"), strings.TrimRight(padded[point:], "0"))
		shifted := exponent + farthest + len(whole) - point
		form += "([eE]" + integerSpellings(strconv.Itoa(shifted)) + ")"
		if shifted == 0 {
			form += "?"
		}
		forms = append(forms, form)
	}
	return sign + "(" + strings.Join(forms, "|") + ")"
}

// spellings varies the zeros that end a fraction, and the spelling of UTC.
func (f *form) spellings(text string) string {
	zone := ""
	for _, utc := range [...]string{"Z", "+00:00", "-00:00"} {
		if before, ok := strings.CutSuffix(text, utc); ok {
			text, zone = before, `(Z|[+\-]00:00)`
		}
	}
	if !f.clock {
		return literal(text) + zone
	}
	end := strings.IndexByte(text, ':') + len(":04:05")
	fraction := strings.TrimPrefix(text[end:], ".")
	digits := lexical.CountDigits([]byte(fraction))
	return literal(text[:end]) + fractionSpellings(fraction[:digits]) + literal(fraction[digits:]) + zone
}

func fractionSpellings(digits string) string {
	digits = strings.TrimRight(digits, "0")
	if digits == "" {
		return `(\.0+)?`
	}
	return `\.` + digits + "0*"
}

// durationSpellings pads each count with zeros, and lets those that are zero come and go.
func durationSpellings(text string) string {
	var d Duration
	if d.parse([]byte(text)) != nil {
		return literal(text)
	}
	digits := strings.Trim(string(d.fraction.append(nil, d.Nanoseconds)), ".")
	digits = strings.TrimRight(digits, "0")
	var parts [len(durationUnits)]string
	for unit, count := range d.counts() {
		fraction := ""
		if unit == secondsUnit {
			fraction = fractionSpellings(digits)
		}
		parts[unit] = fmt.Sprintf("(0*%d%s%c)", *count, fraction, durationUnits[unit])
		if *count == 0 && (unit != secondsUnit || digits == "") {
			parts[unit] += "?"
		}
	}
	clock := "(T" + strings.Join(parts[firstClockUnit:], "") + ")"
	if d.Hours|d.Minutes|d.Seconds == 0 && digits == "" {
		clock += "?"
	}
	return text[:strings.IndexByte(text, 'P')+1] + strings.Join(parts[:firstClockUnit], "") + clock
}

func hexSpellings(text string) string {
	return strings.NewReplacer("A", "[Aa]", "B", "[Bb]", "C", "[Cc]", "D", "[Dd]", "E", "[Ee]", "F", "[Ff]").Replace(strings.ToUpper(text))
}

func base64Spellings(text string) string {
	characters := strings.Split(text, "")
	for i, c := range characters {
		characters[i] = literal(c)
	}
	return strings.Join(characters, " ?")
}

// spellingsOrSame is spellings for any datatype.
func (t *datatype) spellingsOrSame(text string) string {
	if t.spellings == nil {
		return literal(text)
	}
	return "(" + literal(text) + "|" + t.spellings(text) + ")"
}

func (l list) spellings(text string) string {
	words := strings.FieldsFunc(text, isSpace)
	for i, word := range words {
		words[i] = l.item.spellingsOrSame(word)
	}
	return strings.Join(words, " ")
}

func (p *primitive) unionSpellings(text string) string {
	return p.memberFor(detached{}, []byte(text)).spellingsOrSame(text)
}
