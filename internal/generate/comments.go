package generate

import (
	"strings"
	"unicode"
)

const lineWidth = 100

// fill puts words on lines.
func fill(words []string) []string {
	var lines []string
	for _, word := range words {
		last := len(lines) - 1
		if last >= 0 && len(lines[last])+len(word) < lineWidth {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// comment prints texts as a comment. It keeps their paragraphs, and nothing else of their layout.
func (p *printer) comment(texts ...string) {
	for i, words := range paragraphs(strings.Join(texts, "\n\n")) {
		if i > 0 {
			p.line("//")
		}
		for _, line := range fill(words) {
			if strings.HasPrefix(line, "+build") {
				line = "(" + line + ")" // or it would be a build constraint
			}
			p.line("// %s", line)
		}
	}
}

// paragraphs returns the words of each paragraph, less the characters that do not print.
func paragraphs(text string) [][]string {
	var all [][]string
	isOpen := false
	for line := range strings.Lines(text) {
		words := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
		if len(words) > 0 && !isOpen {
			all = append(all, nil)
		}
		isOpen = len(words) > 0
		if isOpen {
			all[len(all)-1] = append(all[len(all)-1], words...)
		}
	}
	return all
}
