package doctest

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"path"
	"regexp"
	"strings"
)

const module = "github.com/xmlcomb/x"

// knownPackages need no import in a page.
var knownPackages = []string{
	"bufio", "bytes", "compress/gzip", "context", "encoding/xml", "errors", "fmt", "io", "io/fs", "iter", "log", "maps",
	"math", "math/big", "mime", "net", "net/http", "net/http/httptest", "net/netip", "net/url", "os", "path/filepath", "reflect", "regexp", "runtime",
	"slices", "sort", "strconv", "strings", "sync", "testing", "testing/iotest", "time",
	module, module + "/xtest", module + "/xsd", module + "/xpath",
	"pgregory.net/rapid", "github.com/google/go-cmp/cmp", "github.com/google/go-cmp/cmp/cmpopts",
}

// separator is printed before each block's statements, to tell their outputs apart.
const separator = "\x00block\x00"

// A program is blocks of one page that become one package.
type program struct {
	page   *page
	blocks []*block
}

var (
	packageClause = regexp.MustCompile(`(?m)^package \w+`)
	mainFunc      = regexp.MustCompile(`(?m)^func main\(`)
	testFunc      = regexp.MustCompile(`(?m)^func (Test\w*)\(`)
)

func (p *page) programs() []*program {
	var all []*program
	shared := &program{page: p}
	for _, b := range p.blocks {
		if packageClause.MatchString(b.code) {
			all = append(all, &program{page: p, blocks: []*block{b}})
		} else {
			shared.blocks = append(shared.blocks, b)
		}
	}
	if len(shared.blocks) > 0 {
		all = append(all, shared)
	}
	return all
}

func (b *block) tests() (names []string) {
	for _, match := range testFunc.FindAllStringSubmatch(b.code, -1) {
		names = append(names, match[1])
	}
	return names
}

// source returns the program as a package that exports RunBlocks and the page's tests.
// Line directives make the compiler's errors point into the page.
func (p *program) source() string {
	var imports, declarations, statements strings.Builder
	used := map[string]bool{}
	for _, b := range p.blocks {
		// Each block's scope lies inside the one before, so it can both see and redeclare.
		fmt.Fprintf(&statements, "doctestos.Stdout.WriteString(%q)\n{\n", separator)
		for _, item := range split(b.code, used) {
			text := fmt.Sprintf("//line %s:%d\n%s", p.page.path, b.line+item.line-1, item.text)
			switch item.first {
			case token.PACKAGE:
			case token.IMPORT:
				imports.WriteString(text + "\n")
			case token.TYPE, token.FUNC, token.VAR, token.CONST:
				declarations.WriteString(text + "\n")
			default:
				statements.WriteString(text + "\n" + useVariables(item.text))
			}
		}
		if mainFunc.MatchString(b.code) {
			statements.WriteString("main()\n")
		}
	}
	whole := packageClause.MatchString(p.blocks[0].code) // and so must show its imports
	for _, known := range knownPackages {
		if !whole && used[path.Base(known)] && !strings.Contains(imports.String(), `"`+known+`"`) {
			fmt.Fprintf(&imports, "import %q\n", known)
		}
	}
	return fmt.Sprintf("package page\nimport doctestos \"os\"\n%s%sfunc RunBlocks() error {\n%s%sreturn nil\n}\n",
		&imports, &declarations, &statements, strings.Repeat("}\n", len(p.blocks)))
}

// An item is one declaration or statement.
type item struct {
	first token.Token
	line  int
	text  string
}

// split cuts code into items, and notes in used each name that stands before ".Exported".
func split(code string, used map[string]bool) (items []item) {
	file := token.NewFileSet().AddFile("", -1, len(code))
	var s scanner.Scanner
	s.Init(file, []byte(code), nil, 0)
	var (
		first, last, beforeLast token.Token
		start                   token.Pos
		depth                   int
		qualifier               string
	)
	for {
		pos, tok, literal := s.Scan()
		if !start.IsValid() && tok != token.EOF {
			start, first = pos, tok
		}
		switch tok {
		case token.LPAREN, token.LBRACE, token.LBRACK:
			depth++
		case token.RPAREN, token.RBRACE, token.RBRACK:
			depth--
		case token.IDENT:
			if beforeLast == token.IDENT && last == token.PERIOD && token.IsExported(literal) {
				used[qualifier] = true
			}
			if qualifier = literal; last == token.PERIOD {
				qualifier = ""
			}
		}
		// An unbalanced rest is kept too, for the compiler to refuse.
		if start.IsValid() && (tok == token.EOF || tok == token.SEMICOLON && literal == "\n" && depth == 0) {
			items = append(items, item{first, file.Line(start), code[file.Offset(start):file.Offset(pos)]})
			start = token.NoPos
		}
		if tok == token.EOF {
			return items
		}
		beforeLast, last = last, tok
	}
}

// useVariables returns statements that use the variables which statement declares.
func useVariables(statement string) (uses string) {
	parsed, err := parser.ParseExpr("func() {\n" + statement + "\n}")
	function, ok := parsed.(*ast.FuncLit)
	if err != nil || !ok {
		return "" // the compiler says what is wrong
	}
	for _, s := range function.Body.List {
		if assign, ok := s.(*ast.AssignStmt); ok && assign.Tok == token.DEFINE {
			for _, left := range assign.Lhs {
				if name, ok := left.(*ast.Ident); ok && name.Name != "_" {
					uses += "_ = " + name.Name + "\n"
				}
			}
		}
	}
	return uses
}
