package pattern

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
)

const (
	deepestGroup = 500
	// largestCount is where counts stop: above the length of any text that is checked.
	largestCount = 1<<30 - 1
	endOfText    = -1
)

// A parser translates one expression. Beyond the grammar it reads what other validators do and
// has one meaning: any escaped punctuation, a brace that is no count, a hyphen that is no range.
type parser struct {
	text         []rune
	pos, depth   int
	largestCount int
	err          error
}

func (p *parser) whole() (*syntax.Regexp, error) {
	tree := p.expression()
	if p.peek(0) != endOfText {
		p.fail(`a ")" closes nothing`)
	}
	return tree, p.err
}

// fail notes the first error, and ends the text so that every loop stops.
func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf("at character %d, %s", min(p.pos+1, len(p.text)), fmt.Sprintf(format, args...))
	}
	p.pos = len(p.text)
}

func (p *parser) peek(ahead int) rune {
	if p.pos+ahead >= len(p.text) {
		return endOfText
	}
	return p.text[p.pos+ahead]
}

// skip consumes r if it is next.
func (p *parser) skip(r rune) bool {
	if p.peek(0) != r {
		return false
	}
	p.pos++
	return true
}

func (p *parser) descend() {
	p.depth++
	if p.depth > deepestGroup {
		p.fail("groups are nested more than %d deep", deepestGroup)
	}
}

// regExp ::= branch ('|' branch)*
func (p *parser) expression() *syntax.Regexp {
	branches := []*syntax.Regexp{p.branch()}
	for p.skip('|') {
		branches = append(branches, p.branch())
	}
	if len(branches) == 1 {
		return branches[0]
	}
	return &syntax.Regexp{Op: syntax.OpAlternate, Sub: branches}
}

// branch ::= (atom quantifier?)*
func (p *parser) branch() *syntax.Regexp {
	tree := &syntax.Regexp{Op: syntax.OpEmptyMatch}
	for p.peek(0) != endOfText && p.peek(0) != '|' && p.peek(0) != ')' {
		tree.Op = syntax.OpConcat
		tree.Sub = append(tree.Sub, p.quantified(p.atom()))
	}
	return tree
}

// atom ::= Char | charClass | '(' regExp ')'
func (p *parser) atom() *syntax.Regexp {
	var chars set
	switch r := p.peek(0); {
	case r == '(':
		p.pos++
		p.descend()
		tree := p.expression()
		p.depth--
		if !p.skip(')') {
			p.fail(`a "(" is never closed`)
		}
		return tree
	case r == '[':
		chars = p.class()
	case r == '\\':
		chars, _ = p.escape()
	case r == '.':
		p.pos++
		chars = set{'\n', '\n', '\r', '\r'}.complement()
	case r == '?' || r == '*' || r == '+' || p.atCount():
		p.fail("%q has nothing to repeat", string(r))
	case r == ']':
		p.fail(`a "]" closes nothing`)
	default:
		p.pos++
		chars = set{r, r}
	}
	return &syntax.Regexp{Op: syntax.OpCharClass, Rune: chars}
}

func (p *parser) atCount() bool { return p.peek(0) == '{' && (isDigit(p.peek(1)) || p.peek(1) == ',') }

// quantifier ::= [?*+] | '{' (QuantExact | QuantExact ',' QuantExact?) '}'
func (p *parser) quantified(atom *syntax.Regexp) *syntax.Regexp {
	least, most := 0, -1
	switch {
	case p.skip('?'):
		most = 1
	case p.skip('*'):
	case p.skip('+'):
		least = 1
	case p.atCount():
		least, most = p.counts()
	default:
		return atom
	}
	if least > 0 && matchesEmpty(atom) {
		least = 0
	}
	p.largestCount = max(p.largestCount, least, most)
	return &syntax.Regexp{Op: syntax.OpRepeat, Min: least, Max: most, Sub: []*syntax.Regexp{atom}}
}

func (p *parser) counts() (least, most int) {
	p.pos++
	least = p.number()
	most = least
	if p.skip(',') {
		most = p.number()
	}
	switch {
	case least < 0 || !p.skip('}'):
		p.fail("a count must look like {2}, {2,} or {2,5}")
	case 0 <= most && most < least:
		p.fail("the count {%d,%d} runs backwards", least, most)
	}
	return least, most
}

// number returns -1 if no digit is next.
func (p *parser) number() int {
	n := int64(-1)
	for ; isDigit(p.peek(0)); p.pos++ {
		n = min(max(n, 0)*10+int64(p.peek(0)-'0'), largestCount)
	}
	return int(n)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func matchesEmpty(tree *syntax.Regexp) bool {
	switch tree.Op {
	case syntax.OpCharClass:
		return false
	case syntax.OpAlternate:
		return slices.ContainsFunc(tree.Sub, matchesEmpty)
	case syntax.OpRepeat:
		return tree.Min == 0
	default:
		return !slices.ContainsFunc(tree.Sub, func(sub *syntax.Regexp) bool { return !matchesEmpty(sub) })
	}
}

// charClassExpr ::= '[' '^'? (charRange | charClassEsc)+ ('-' charClassExpr)? ']'
func (p *parser) class() set {
	p.pos++
	negated := p.skip('^')
	if p.peek(0) == ']' || p.atSubtraction() {
		p.fail("a class is empty")
	}
	var ranges []rune
	for p.peek(0) != endOfText && p.peek(0) != ']' && !p.atSubtraction() {
		ranges = append(ranges, p.classItem()...)
	}
	chars := setOf(ranges)
	if negated {
		chars = chars.complement()
	}
	if p.skip('-') {
		p.descend()
		chars = chars.without(p.class())
		p.depth--
	}
	if !p.skip(']') {
		p.fail(`a class must end here, with "]"`)
	}
	return chars
}

func (p *parser) atSubtraction() bool { return p.peek(0) == '-' && p.peek(1) == '[' }

// charRange ::= charOrEsc ('-' charOrEsc)?
func (p *parser) classItem() set {
	from, single := p.classChar()
	endsClass := p.peek(1) == ']' || p.peek(1) == '[' || p.peek(1) == '-' && p.peek(2) == '['
	if !single || p.peek(0) != '-' || endsClass {
		return from
	}
	p.pos++
	to, single := p.classChar()
	if !single || to[0] < from[0] {
		p.fail("a range must go from one character up to another")
		return nil
	}
	return set{from[0], to[0]}
}

func (p *parser) classChar() (chars set, single bool) {
	switch r := p.peek(0); r {
	case '\\':
		return p.escape()
	case '[', endOfText:
		p.fail(`a class must end here, with "]" (\[ is a bracket)`)
		return nil, false
	default:
		p.pos++
		return set{r, r}, true
	}
}

// charClassEsc ::= SingleCharEsc | MultiCharEsc | ('\p{' | '\P{') charProp '}'
func (p *parser) escape() (chars set, single bool) {
	r := p.peek(1)
	if control := strings.IndexRune("nrt", r); control >= 0 {
		r = rune("\n\r\t"[control])
	}
	if r == endOfText {
		p.fail("a backslash ends the pattern")
		return nil, false
	}
	p.pos += 2
	if r <= unicode.MaxASCII && !unicode.IsLetter(r) && !isDigit(r) {
		return set{r, r}, true
	}
	switch {
	case r == 'p' || r == 'P':
		chars = p.property()
	case strings.ContainsRune("sSiIcCdDwW", r):
		chars = shorthands[unicode.ToLower(r)]()
	default:
		p.pos--
		p.fail(`\%c is not an escape of XML Schema`, r)
	}
	if unicode.IsUpper(r) {
		chars = chars.complement()
	}
	return chars, false
}

func (p *parser) property() set {
	length := slices.Index(p.text[p.pos:], '}')
	if p.peek(0) != '{' || length < 0 {
		p.fail(`a property must look like \p{Lu}`)
		return nil
	}
	name := string(p.text[p.pos+1 : p.pos+length])
	chars, ok := property(name)
	if !ok {
		p.fail("%.40q is neither a category nor a block of Unicode", name)
		return nil
	}
	p.pos += length + 1
	return chars
}
