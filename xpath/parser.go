package xpath

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxNesting keeps the parser's stack, and the engine's, small.
const maxNesting = 50

// parser checks an expression and gives each part its type. The engine cannot: it ignores what
// follows a valid beginning, and finds a wrong argument only when it panics. The first error
// sticks, and ends the input.
type parser struct {
	source     string
	namespaces map[string]string
	token      token
	nesting    int
	// operands counts those made so far, to name them.
	operands int
	// positional is whether the current predicate has called position() or last().
	positional bool
	err        error
}

func newParser(source string, namespaces map[string]string) *parser {
	return &parser{source: source, namespaces: namespaces, token: tokenAt(source, 0)}
}

func (p *parser) peek() token { return tokenAt(p.source, p.token.at+len(p.token.text)) }

func (p *parser) next() token {
	current := p.token
	p.token = p.peek()
	return current
}

// accept moves past the current token if it is that symbol.
func (p *parser) accept(symbol string) bool {
	if p.token.text != symbol {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected(strconv.Quote(symbol))
	}
}

func (p *parser) unexpected(wanted string) {
	switch {
	case p.token.kind == endToken:
		p.fail(p.token, "want %s, but the expression ends", wanted)
	case p.token.text == `"` || p.token.text == "'":
		p.fail(p.token, "the string has no closing quote")
	default:
		p.fail(p.token, "want %s, not %q", wanted, p.token.text)
	}
}

func (p *parser) fail(where token, format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf("character %d: %s", utf8.RuneCountInString(p.source[:where.at])+1, fmt.Sprintf(format, args...))
	}
	p.token = token{endToken, "", len(p.source)}
}

func (p *parser) whole() term {
	t := p.expression()
	if p.token.kind != endToken {
		p.unexpected("an operator or the end")
	}
	return t
}

// Expr ::= OrExpr
func (p *parser) expression() term {
	p.nesting++
	defer func() { p.nesting-- }()
	if p.nesting > maxNesting {
		p.fail(p.token, "more than %d levels of brackets", maxNesting)
	}
	return p.operation(0)
}

// precedence lists the binary operators, loosest first.
var precedence = [][]string{{"or"}, {"and"}, {"=", "!="}, {"<", "<=", ">", ">="}, {"+", "-"}, {"*", "div", "mod"}}

// operation parses OrExpr at level 0, down to MultiplicativeExpr.
func (p *parser) operation(level int) term {
	if level == len(precedence) {
		return p.negation()
	}
	left := p.operation(level + 1)
	for slices.Contains(precedence[level], p.token.text) {
		operator := p.next().text
		left = p.combine(left, operator, p.operation(level+1))
	}
	return left
}

// UnaryExpr ::= UnionExpr | '-' UnaryExpr
func (p *parser) negation() term {
	signs := 0
	for p.accept("-") {
		signs++
	}
	t := p.union()
	if signs == 0 {
		return t
	}
	return formula(number, strings.Repeat("- ", signs)+"%s", p.as(number, t))
}

// UnionExpr ::= PathExpr | UnionExpr '|' PathExpr
func (p *parser) union() term {
	start := p.token
	first := p.pathExpression()
	if p.token.text != "|" {
		return first
	}
	parts := []selector{p.nodesOf(first, start, `"|"`)}
	for p.accept("|") {
		start = p.token
		parts = append(parts, p.nodesOf(p.pathExpression(), start, `"|"`))
	}
	return selection(func(c context) []int {
		var all []int
		for _, part := range parts {
			all = append(all, part(c)...)
		}
		return inOrder(all)
	})
}

// nodesOf returns t as the node-set that user needs. t begins at start.
func (p *parser) nodesOf(t term, start token, user string) selector {
	if t.kind != nodeSet {
		p.fail(start, "%s needs nodes, not a %s", user, t.kind)
	}
	return t.nodes
}

// PathExpr ::= LocationPath | FilterExpr (('/' | '//') RelativeLocationPath)?
func (p *parser) pathExpression() term {
	start := p.token
	t, ok := p.primary()
	if !ok {
		return p.locationPath()
	}
	if p.token.text == "[" {
		from, predicates := p.nodesOf(t, start, "a predicate"), p.predicates()
		t = selection(func(c context) []int { return filter(c.doc, slices.Clone(from(c)), predicates) })
	}
	if p.token.text == "/" || p.token.text == "//" {
		rest := &path{from: p.nodesOf(t, start, "a path")}
		p.moreSteps(rest)
		t = selection(rest.nodes)
	}
	return t
}

// PrimaryExpr ::= VariableReference | '(' Expr ')' | Literal | Number | FunctionCall
func (p *parser) primary() (term, bool) {
	switch {
	case p.token.text == "$":
		p.fail(p.token, "there are no variables; write the value into the expression")
	case p.accept("("):
		t := p.expression()
		p.expect(")")
		if t.kind != nodeSet {
			t = formula(t.kind, "(%s)", t)
		}
		return t, true
	case p.token.kind == literalToken:
		quoted := p.next().text
		return p.computed(func(context) string { return quoted[1 : len(quoted)-1] }), true
	case p.token.kind == numberToken:
		return numberLiteral(p.next().text), true
	case p.token.kind == nameToken && p.peek().text == "(" && !slices.Contains(nodeTypes, p.token.text):
		return p.call(), true
	}
	return term{}, false
}
