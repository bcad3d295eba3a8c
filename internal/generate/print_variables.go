package generate

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// This file prints constants, simple types, wildcards and the schema's tables.

func (p *printer) enumeration(e *enumeration) {
	p.comment(e.name+" "+e.summary, e.doc)
	p.line("type %s %s\n", e.name, e.underlying)
	if e.constants == nil {
		return
	}
	p.line("// Values of %s.\nconst (", e.name)
	for _, c := range e.constants {
		p.comment(c.doc)
		p.line("%s %s = %s", c.name, e.name, c.value)
	}
	p.line(")\n")
}

func (p *printer) simpleTypes() {
	if p.simples == nil {
		return
	}
	p.line("// The simple types, with their facets.\nvar (")
	for _, s := range slices.SortedFunc(slices.Values(p.simples), func(a, b *simple) int { return cmp.Compare(a.variable, b.variable) }) {
		if s.enumeration == nil {
			p.comment(s.source.Doc)
		}
		p.line("%s = %s", s.variable, p.simpleSource(s))
	}
	p.line(")\n")
}

func (p *printer) simpleSource(s *simple) string {
	if s.item != nil {
		p.used[xPath] = true
		return "x.List(" + s.item.variable + ")"
	}
	var args []string
	for _, member := range s.members {
		if member.decoded == "string" {
			args = append(args, member.variable)
		} else {
			args = append(args, "xsd.Lexical("+member.variable+")")
		}
	}
	if len(args) == 1 {
		return args[0]
	}
	if args != nil {
		p.used[xPath] = true
		return "x.OneOf(" + arguments(args) + ")"
	}
	args = append(args, s.base.variable)
	for _, f := range s.facets {
		if f.texts == nil {
			args = append(args, fmt.Sprintf("xsd.%s(%d)", f.function, f.count))
		} else {
			args = append(args, fmt.Sprintf("xsd.%s(%s)", f.function, arguments(literals(f.texts))))
		}
	}
	return "xsd.Restrict(" + strings.Join(args, ", ") + ")"
}

func (p *printer) wildcardVariables() {
	if p.wildcards == nil {
		return
	}
	p.line("// The wildcards.\nvar (")
	for _, w := range p.wildcards {
		settings := []string{"Process: xsd." + processName(w.Process)}
		if !w.Not {
			settings = append(settings, "Only: []string{"+arguments(literals(w.Spaces))+"}")
		} else if w.Spaces != nil {
			settings = append(settings, "Except: []string{"+arguments(literals(w.Spaces))+"}")
		}
		p.line("%s = xsd.Wildcard{%s}", w.variable, strings.Join(settings, ", "))
	}
	p.line(")\n")
}

func (p *printer) tables() {
	p.line("var %s = xsd.NewSchema(func() []xsd.Declaration {\nreturn []xsd.Declaration{", p.schemaName)
	for _, b := range p.bindings {
		p.line("xsd.Prefix(%q, %q),", b.Prefix, b.Space)
	}
	p.table("GlobalElement", p.elements)
	p.table("GlobalAttribute", p.attributes)
	p.table("GlobalType", p.types)
	for _, e := range p.types {
		if e.expr.call == complexCall {
			delete(p.declared, e.expr.definition)
		}
	}
	for _, d := range slices.SortedFunc(maps.Keys(p.declared), byName) {
		p.line("xsd.GlobalType(xsd.Complex(%s)),", d.function)
	}
	p.line("}\n})")
}

// table prints one call for all the names that have one description.
func (p *printer) table(function string, entries []entry) {
	names := make(map[string][]string)
	for _, e := range entries {
		source := p.expr(e.expr)
		names[source] = append(names[source], p.spell(e.name))
	}
	for _, source := range slices.Sorted(maps.Keys(names)) {
		slices.Sort(names[source])
		p.line("xsd.%s(%s, %s),", function, source, arguments(literals(slices.Compact(names[source]))))
	}
}

func literals(texts []string) []string {
	all := make([]string, len(texts))
	for i, text := range texts {
		all[i] = strconv.Quote(text)
		if strings.Contains(text, `\`) && strconv.CanBackquote(text) {
			all[i] = "`" + text + "`"
		}
	}
	return all
}

// arguments joins the arguments of a call, on several lines if they are many.
func arguments(args []string) string {
	joined := strings.Join(args, ", ")
	if len(joined) <= lineWidth || len(args) == 1 {
		return joined
	}
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = arg + ","
	}
	return "\n" + strings.Join(fill(words), "\n") + "\n"
}
