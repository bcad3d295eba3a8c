package doctest

import (
	"fmt"
	"strings"
)

// A block is a piece of Go in a page, and the output shown for it.
type block struct {
	line      int // of the first line of code
	code      string
	output    string
	hasOutput bool
}

// A page is what a Markdown file holds to be tested.
type page struct {
	path   string
	blocks []*block
	files  map[string]string
	prose  string // the text outside blocks
}

func parsePage(path, text string) (*page, error) {
	p := &page{path: path, files: map[string]string{}}
	lines := strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	for i := 0; i < len(lines); i++ {
		info, closer := opening(strings.TrimSpace(lines[i]))
		if closer == "" {
			p.prose += lines[i] + "\n"
			continue
		}
		start := i + 1
		indent := lines[i][:len(lines[i])-len(strings.TrimLeft(lines[i], " \t"))]
		var body strings.Builder
		for i++; i < len(lines) && strings.TrimSpace(lines[i]) != closer; i++ {
			body.WriteString(strings.TrimPrefix(lines[i], indent) + "\n")
		}
		if i == len(lines) {
			return nil, fmt.Errorf("%s:%d: the block is not closed", path, start)
		}
		if err := p.add(strings.Fields(info), body.String(), start+1); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, start, err)
		}
	}
	return p, nil
}

// opening returns the info string and the closing line of the block that line opens, if it opens one.
func opening(line string) (info, closer string) {
	if line == "<!-- go" {
		return "go", "-->"
	}
	if strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~") {
		info = strings.TrimLeft(line, line[:1])
		return info, strings.TrimSuffix(line, info)
	}
	return "", ""
}

func (p *page) add(info []string, body string, line int) error {
	if len(info) == 0 {
		return fmt.Errorf("the block names no language (go, output, xml, sh, text…)")
	}
	if len(info) > 1 {
		p.files[info[1]] = body
	}
	switch strings.ToLower(info[0]) {
	case "go", "golang":
		p.blocks = append(p.blocks, &block{line: line, code: body})
	case "output":
		if len(p.blocks) == 0 || p.blocks[len(p.blocks)-1].hasOutput {
			return fmt.Errorf("the output has no go block of its own")
		}
		last := p.blocks[len(p.blocks)-1]
		last.output, last.hasOutput = body, true
	}
	return nil
}
