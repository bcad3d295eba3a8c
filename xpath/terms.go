package xpath

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	engine "github.com/antchfx/xpath"
)

// valueKind is the type of an expression.
type valueKind string

const (
	nodeSet valueKind = "node-set"
	text    valueKind = "string"
	number  valueKind = "number"
	boolean valueKind = "boolean"
)

// term is a parsed expression: nodes, or a formula for the engine.
//
// A formula spells out every conversion, since the engine's own are not XPath's: it compares a
// string with nodes as numbers, and takes not(0) for false. Paths reach it as operands.
type term struct {
	kind     valueKind
	nodes    selector
	source   string
	operands []*operand
}

func selection(nodes selector) term { return term{kind: nodeSet, nodes: nodes} }

// formula puts the sources of parts into a format.
func formula(kind valueKind, format string, parts ...term) term {
	t := term{kind: kind}
	sources := make([]any, len(parts))
	for i, part := range parts {
		sources[i] = part.source
		t.operands = append(t.operands, part.operands...)
	}
	t.source = fmt.Sprintf(format, sources...)
	return t
}

func numberLiteral(digits string) term {
	value, _ := strconv.ParseFloat(digits, 64)
	if math.IsInf(value, 0) {
		return formula(number, "(1 div 0)")
	}
	return formula(number, strconv.FormatFloat(value, 'f', -1, 64))
}

// refer returns the path by which a formula reaches an operand's values.
func (p *parser) refer(o *operand) term {
	p.operands++
	o.name = "o" + strconv.Itoa(p.operands)
	return term{kind: nodeSet, source: o.name + "/*", operands: []*operand{o}}
}

// values refers to the texts of t's nodes, or to t as a string. convert may be nil.
func (p *parser) values(t term, convert func(string) string) term {
	if t.kind == nodeSet {
		return p.refer(&operand{nodes: t.nodes, convert: convert})
	}
	return p.refer(&operand{text: p.textOf(t), convert: convert})
}

// computed is a string that Go code gives.
func (p *parser) computed(value func(context) string) term {
	return formula(text, "string(%s)", p.refer(&operand{text: value}))
}

// as converts a term to a string, a number or a boolean.
func (p *parser) as(kind valueKind, t term) term {
	switch {
	case t.kind == kind:
		return t
	case kind == number && t.kind != boolean:
		return formula(number, "number(%s)", p.values(t, numeric))
	case kind == boolean && t.kind == number:
		// The engine takes NaN for true. Only 0 and NaN are not infinite when divided by 0.
		return formula(boolean, "contains(string((%s) div 0), 'Infinity')", t)
	case t.kind == nodeSet:
		t = p.values(t, nil)
	}
	return formula(kind, string(kind)+"(%s)", t)
}

// numeric returns text in a form that the engine reads as XPath would: it also takes "inf" and
// hexadecimal for numbers, and its sum() skips what it cannot read.
func numeric(s string) string {
	s = strings.Trim(s, space)
	digits := strings.TrimPrefix(s, "-")
	if digits == "" || numeral.FindString(digits) != digits {
		return "NaN"
	}
	if value, _ := strconv.ParseFloat(s, 64); math.IsInf(value, 0) {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return s
}

func (p *parser) combine(left term, operator string, right term) term {
	format := "%s " + operator + " %s"
	switch operator {
	case "or", "and":
		return formula(boolean, format, p.as(boolean, left), p.as(boolean, right))
	case "+", "-", "*", "div", "mod":
		return formula(number, format, p.as(number, left), p.as(number, right))
	}
	return p.compare(left, operator, right)
}

var mirrored = map[string]string{"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}

// compare follows section 3.4 of XPath 1.0.
func (p *parser) compare(left term, operator string, right term) term {
	either := func(kind valueKind) bool { return left.kind == kind || right.kind == kind }
	common := text
	switch {
	case operator != "=" && operator != "!=":
		common = number
	case either(boolean):
		common = boolean
	case either(number):
		common = number
	}
	side := func(t term) term {
		switch {
		case t.kind != nodeSet:
			return p.as(common, t)
		case either(boolean):
			return p.as(common, p.as(boolean, t))
		case common == number:
			return p.values(t, numeric)
		}
		return p.values(t, nil)
	}
	first, second := side(left), side(right)
	if second.kind == nodeSet {
		// Of nodes on the right, the engine looks at the first alone.
		first, second, operator = second, first, mirrored[operator]
	}
	return formula(boolean, "%s "+operator+" %s", first, second)
}

func (p *parser) textOf(t term) func(context) string    { return evaluator[string](p, text, t) }
func (p *parser) numberOf(t term) func(context) float64 { return evaluator[float64](p, number, t) }

func (p *parser) truthOf(t term) func(context) bool {
	if t.kind == nodeSet {
		return func(c context) bool { return len(t.nodes(c)) > 0 }
	}
	return evaluator[bool](p, boolean, t)
}

// evaluator has the engine compile a term, as a kind whose Go type is T.
func evaluator[T string | float64 | bool](p *parser, kind valueKind, t term) func(context) T {
	// A function copies its argument's state for each call, so goroutines can share the result.
	t = formula(kind, string(kind)+"(%s)", p.as(kind, t))
	compiled, err := engine.Compile(t.source)
	if err != nil {
		p.fail(token{}, "the expression is too complex")
	}
	return func(c context) T { return compiled.Evaluate(newOperandNavigator(c, t.operands)).(T) }
}
