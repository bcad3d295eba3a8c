package xpath

import (
	"strconv"
	"strings"

	"github.com/xmlcomb/x/internal/lexical"
)

// function is one of XPath's core functions.
type function struct {
	result valueKind
	// params are the types that the arguments are converted to.
	params []valueKind
	// optional is whether the last argument may be left out. If it is the only one, it is then
	// the context node. repeats is whether more of the last may follow.
	optional, repeats bool
	// build makes the term where the engine's function of that name is missing or not XPath's.
	build func(p *parser, args []term) term
}

var functions = map[string]function{
	"last":          {build: fromContext(func(c context) int { return c.size })},
	"position":      {build: fromContext(func(c context) int { return c.position })},
	"count":         {result: number, params: []valueKind{nodeSet}},
	"local-name":    {params: []valueKind{nodeSet}, optional: true, build: naming(func(it *item) string { return it.name().Local })},
	"namespace-uri": {params: []valueKind{nodeSet}, optional: true, build: naming(func(it *item) string { return it.name().Space })},
	"name":          {params: []valueKind{nodeSet}, optional: true, build: naming((*item).qualifiedName)},

	"string":           {result: text, params: []valueKind{text}, optional: true},
	"concat":           {result: text, params: []valueKind{text, text}, repeats: true},
	"starts-with":      {result: boolean, params: []valueKind{text, text}},
	"contains":         {result: boolean, params: []valueKind{text, text}},
	"substring-before": {result: text, params: []valueKind{text, text}},
	"substring-after":  {params: []valueKind{text, text}, build: substringAfter},
	"substring":        {params: []valueKind{text, number, number}, optional: true, build: substring},
	"string-length":    {result: number, params: []valueKind{text}, optional: true},
	"normalize-space":  {params: []valueKind{text}, optional: true, build: normalizeSpace},
	"translate":        {result: text, params: []valueKind{text, text, text}},

	"boolean": {result: boolean, params: []valueKind{boolean}},
	"not":     {result: boolean, params: []valueKind{boolean}},
	"true":    {result: boolean},
	"false":   {result: boolean},
	"lang":    {params: []valueKind{text}, build: lang},

	"number":  {result: number, params: []valueKind{number}, optional: true},
	"sum":     {params: []valueKind{nodeSet}, build: sum},
	"floor":   {result: number, params: []valueKind{number}},
	"ceiling": {result: number, params: []valueKind{number}},
	"round":   {result: number, params: []valueKind{number}},
}

// FunctionCall ::= FunctionName '(' ( Argument ( ',' Argument )* )? ')'
func (p *parser) call() term {
	name := p.next()
	f, known := functions[name.text]
	switch {
	case name.text == "id":
		p.fail(name, "a Node does not know which attributes are IDs; write //*[@id='…']")
	case !known:
		p.fail(name, "XPath 1.0 has no function %s()", name.text)
	}
	args := p.arguments(name, f)
	if p.err != nil {
		return formula(boolean, "false()")
	}
	if f.build != nil {
		return f.build(p, args)
	}
	for i, arg := range args {
		if arg.kind == nodeSet {
			args[i] = p.values(arg, nil)
		}
	}
	return formula(f.result, name.text+"("+strings.TrimSuffix(strings.Repeat("%s,", len(args)), ",")+")", args...)
}

// arguments parses the list in parentheses, and converts each to its parameter's type.
func (p *parser) arguments(name token, f function) []term {
	p.expect("(")
	var args []term
	for more := p.token.text != ")"; more; more = p.accept(",") {
		args = append(args, p.expression())
	}
	p.expect(")")
	if f.optional && len(f.params) == 1 && len(args) == 0 {
		args = append(args, selection(new(path).nodes))
	}
	missing := len(f.params) - len(args)
	switch {
	case missing > 1 || missing == 1 && !f.optional:
		p.fail(name, "%s() has too few arguments", name.text)
	case missing < 0 && !f.repeats:
		p.fail(name, "%s() has too many arguments", name.text)
		return nil
	}
	for i, arg := range args {
		if kind := f.params[min(i, len(f.params)-1)]; kind == nodeSet {
			p.nodesOf(arg, name, name.text+"()")
		} else {
			args[i] = p.as(kind, arg)
		}
	}
	return args
}

func fromContext(get func(context) int) func(*parser, []term) term {
	return func(p *parser, _ []term) term {
		p.positional = true
		return formula(number, "number(%s)", p.computed(func(c context) string { return strconv.Itoa(get(c)) }))
	}
}

func naming(get func(*item) string) func(*parser, []term) term {
	return func(p *parser, args []term) term {
		return p.computed(func(c context) string {
			nodes := args[0].nodes(c)
			if len(nodes) == 0 {
				return ""
			}
			return get(&c.doc.items[nodes[0]])
		})
	}
}

// substringAfter differs from the engine's for an empty separator.
func substringAfter(p *parser, args []term) term {
	whole, separator := p.textOf(args[0]), p.textOf(args[1])
	return p.computed(func(c context) string {
		_, after, _ := strings.Cut(whole(c), separator(c))
		return after
	})
}

// substring keeps a start of NaN, which selects nothing, from a panic in the engine.
func substring(p *parser, args []term) term {
	if len(args) == 3 {
		return formula(text, "substring(%s, %s, %s)", args...)
	}
	start := p.values(args[1], func(s string) string { return strings.Replace(s, "NaN", "Infinity", 1) })
	return formula(text, "substring(%s, number(%s))", args[0], start)
}

// normalizeSpace knows XML's white space. The engine's would also replace a no-break space.
func normalizeSpace(p *parser, args []term) term {
	collapse := func(s string) string { return string(lexical.AppendCollapsed(nil, []byte(s))) }
	return formula(text, "string(%s)", p.values(args[0], collapse))
}

func lang(p *parser, args []term) term {
	wanted := p.textOf(args[0])
	return p.as(boolean, p.computed(func(c context) string {
		language, stated := c.doc.language(c.node)
		if stated && strings.HasPrefix(strings.ToLower(language+"-"), strings.ToLower(wanted(c)+"-")) {
			return "true"
		}
		return ""
	}))
}

func sum(p *parser, args []term) term {
	return formula(number, "sum(%s)", p.values(args[0], numeric))
}
