package xsd

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"time"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/pattern"
	"github.com/xmlcomb/x/internal/shape"
)

// A sampler makes up texts for property tests. pick(n) is from 0 to n-1, and smaller picks give simpler texts.
type sampler struct{ pick func(n int) int }

// sampleText returns a text that t reads, unless its facets leave too few to find.
func (t *datatype) sampleText(pick func(n int) int) string {
	const attempts = 400
	s := &sampler{pick}
	var text string
	for attempt := range attempts {
		if attempt == 1 {
			// A test shrinks its picks towards zero, which would make the same text every time.
			s.pick = rand.New(rand.NewPCG(uint64(pick(1<<30)), 0)).IntN
		}
		text = string(t.normalized(detached{}, []byte(s.candidate(t.rules()))))
		if t.readDetached(t.typ.New(), []byte(text)) == nil {
			return text
		}
	}
	if shortest, found := t.rules().shortestText(); found {
		return shortest
	}
	return text
}

// candidate aims at the facet that is hardest to hit by chance.
func (s *sampler) candidate(of *rules) string {
	if len(of.choices) > 0 {
		return s.oneOf(of.choices[s.pick(len(of.choices))].texts...)
	}
	if len(of.patterns) > 0 && !of.usesScope && s.pick(4) < 3 {
		return of.patterns[len(of.patterns)-1-s.pick(len(of.patterns))].Sample(s.pick)
	}
	return of.sample(s, of)
}

// shortestText searches for a text that has a string's length and matches all its patterns.
func (r *rules) shortestText() (string, bool) {
	all := r.allPatterns()
	if length, err := pattern.Compile(`[\s\S]{` + strconv.Itoa(r.minLength) + `,}`); err == nil && r.parse == nil {
		all = append(all, length)
	}
	return pattern.Shortest(all...)
}

func (s *sampler) oneOf(texts ...string) string { return texts[s.pick(len(texts))] }

// length is mostly short, and sometimes the longest that is allowed.
func (s *sampler) length(of *rules) int {
	const longest = 1 << 16
	if of.maxLength <= 300 && s.pick(8) == 7 {
		return of.maxLength
	}
	return min(of.minLength, longest) + s.pick(min(of.maxLength-of.minLength, 8)+1)
}

func (s *sampler) digits(n int) string {
	digits := make([]byte, n)
	for i := range digits {
		digits[i] = byte('0' + s.pick(10))
	}
	return string(digits)
}

func (s *sampler) bytes(of *rules) []byte {
	data := make([]byte, s.length(of))
	for i := range data {
		data[i] = byte(s.pick(256))
	}
	return data
}

// sampleCharacters start with letters, which suit every string type.
var sampleCharacters = []rune("abZé語07-._ &<>\"']\n\t\r😀")

func sampleString(s *sampler, of *rules) string {
	from := sampleCharacters
	if s.pick(2) == 0 {
		from = from[:3]
	}
	text := make([]rune, s.length(of))
	for i := range text {
		text[i] = from[s.pick(len(from))]
	}
	return string(text)
}

// sampleName has a namespace, since a name without one cannot be written under a default namespace.
func sampleName(s *sampler, of *rules) string {
	local := s.oneOf("a", "name", "é-1")
	if len(of.patterns) > 0 {
		text := of.patterns[s.pick(len(of.patterns))].Sample(s.pick)
		local = text[strings.IndexByte(text, ':')+1:]
	}
	return "{" + s.oneOf("urn:xtest:a", "urn:xtest:b") + "}" + local
}

func sampleInteger(s *sampler, of *rules) string { return s.number(of, 0) }

func sampleDecimal(s *sampler, of *rules) string {
	return s.number(of, s.pick(min(of.fractionDigits, of.totalDigits, 6)+1))
}

// number is of any size, or near a bound, or between the bounds.
func (s *sampler) number(of *rules, scale int) string {
	size := 1 + s.pick(3)
	if s.pick(4) == 3 {
		size += s.pick(24)
	}
	n := decimalOf(integerOf(false, s.digits(min(size+scale, of.totalDigits))), scale).Rat()
	if s.pick(3) == 2 {
		n.Neg(n)
	}
	if len(of.bounds) == 0 || s.pick(4) == 3 {
		return n.FloatString(scale)
	}
	from, to := of.bounds[s.pick(len(of.bounds))], of.bounds[s.pick(len(of.bounds))]
	start, isFinite := finiteValue(from.text)
	end, isSpan := finiteValue(to.text)
	switch {
	case !isFinite:
		return n.FloatString(scale)
	case isSpan && from.side != to.side:
		n.Mul(n.Sub(end, start), big.NewRat(int64(s.pick(101)), 100))
	case from.side == less:
		n.Neg(n.Abs(n))
	default:
		n.Abs(n)
	}
	return n.Add(n, start).FloatString(scale)
}

func finiteValue(text string) (*big.Rat, bool) {
	var d Decimal
	if d.parse([]byte(text)) == nil {
		return d.Rat(), true
	}
	f, err := strconv.ParseFloat(text, 64)
	r := new(big.Rat).SetFloat64(f)
	return r, err == nil && r != nil
}

func sampleFloat(s *sampler, of *rules) string {
	switch s.pick(8) {
	case 6:
		return s.number(of, 2) + "E" + s.oneOf("", "-") + s.digits(2)
	case 7:
		return s.oneOf("-0", "INF", "-INF", "NaN")
	}
	if len(of.bounds) > 0 && s.pick(4) == 3 {
		return s.nearBound(of)
	}
	return s.number(of, s.pick(7))
}

// nearBound returns the text of a bound with up to two of its digits changed.
func (s *sampler) nearBound(of *rules) string {
	text := []byte(of.bounds[s.pick(len(of.bounds))].text)
	for range s.pick(3) {
		if i := s.pick(len(text)); lexical.CountDigits(text[i:]) > 0 {
			text[i] = s.digits(1)[0]
		}
	}
	return string(text)
}

func (f *form) sample(s *sampler, of *rules) string {
	if len(of.bounds) > 0 && s.pick(4) < 3 {
		return s.nearBound(of)
	}
	year := 2000 + s.pick(50)
	if s.pick(8) == 7 {
		year = 1 + s.pick(12000)
	}
	d := DateTimeOf(time.Date(year, time.January, 1+s.pick(366), s.pick(24), s.pick(60), s.pick(60), 0, time.UTC))
	d.Nanosecond, d.fraction = fractionOf([]byte(s.digits(3 * s.pick(5))))
	d.Zone = [...]*time.Location{nil, time.UTC, lexical.FixedZone(3600), lexical.FixedZone(-(9*60 + 30) * 60), plusZero}[s.pick(5)]
	text, _ := f.append(nil, d)
	return string(text)
}

func sampleDuration(s *sampler, of *rules) string {
	if len(of.bounds) > 0 && s.pick(4) < 3 {
		return s.nearBound(of)
	}
	d := Duration{Negative: s.pick(4) == 3}
	for _, count := range d.counts() {
		*count = int64(s.pick(2) * s.pick(100))
	}
	d.Nanoseconds, d.fraction = fractionOf([]byte(s.digits(3 * s.pick(2))))
	return d.String()
}

func (l list) sample(s *sampler, of *rules) string {
	words := make([]string, s.length(of))
	for i := range words {
		words[i] = l.item.sampleText(s.pick)
	}
	return strings.Join(words, " ")
}

func (p *primitive) sampleUnion(s *sampler, _ *rules) string {
	return p.parts[s.pick(len(p.parts))].sampleText(s.pick)
}

func (sp *spelling) sample(s *sampler, _ *rules) string { return sp.of.sampleText(s.pick) }

// sampleForeign samples for a scalar of package x. Where that has no samples of its own, it tries
// the texts of the usual scalars.
func sampleForeign(scalar *shape.Node) func(*sampler, *rules) string {
	return func(s *sampler, of *rules) string {
		switch {
		case len(of.bounds) > 0 && s.pick(2) == 0:
			return s.nearBound(of)
		case scalar == nil || scalar.Kind != shape.Atomic:
		case scalar.Scalar.Sample != nil:
			return scalar.Scalar.Sample(s.pick)
		case len(scalar.Scalar.Words) > 0:
			return s.oneOf(scalar.Scalar.Words...)
		}
		kinds := [...]func(*sampler, *rules) string{sampleInteger, sampleDecimal, sampleString, dateTimeForm.sample, dateForm.sample, sampleDuration}
		return kinds[s.pick(len(kinds))](s, of)
	}
}
