// Package goname makes Go identifiers of XML names.
package goname

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

var initialisms = set(`ACL API ASCII BIC CPU CRC CSS CSV DNS DTD EOF GPS GUID HTML HTTP HTTPS IBAN ID IP ISBN ISO JSON
	MIME OID PDF RAM RGB RPC SHA SKU SMTP SOAP SQL SSH SSL SVG TCP TLS TTL UDP UI UID URI URL URN UTC UTF8 UUID VAT VM
	WSDL XHTML XML XSD XSI XSL XSLT`)

func set(list string) map[string]bool {
	all := make(map[string]bool)
	for word := range strings.FieldsSeq(list) {
		all[word] = true
	}
	return all
}

// Words splits a name at punctuation and where its letter case turns: "XMLHttp-id" is XML, Http and id.
func Words(name string) []string {
	var words []string
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		runes, start := []rune(part), 0
		for i := 1; i < len(runes); i++ {
			if startsWord(runes, i) {
				words = append(words, string(runes[start:i]))
				start = i
			}
		}
		words = append(words, string(runes[start:]))
	}
	return words
}

func startsWord(runes []rune, i int) bool {
	lowerAt := func(j int) bool { return j < len(runes) && unicode.IsLower(runes[j]) }
	switch {
	case !unicode.IsUpper(runes[i]):
		return false
	case !unicode.IsUpper(runes[i-1]):
		return true
	}
	isPlural := lowerAt(i+1) && runes[i+1] == 's' && !lowerAt(i+2) // as in IDs
	return lowerAt(i+1) && !isPlural
}

// Join spells a name as words that can follow others in an identifier. It may be empty, or begin with a digit.
func Join(name string) string {
	var b strings.Builder
	previous := rune(0)
	for _, word := range Words(name) {
		first, size := utf8.DecodeRuneInString(word)
		if unicode.IsDigit(first) && unicode.IsDigit(previous) {
			b.WriteByte('_') // 1.10 and 11.0 stay apart
		}
		previous, _ = utf8.DecodeLastRuneInString(word)
		upper := strings.ToUpper(word)
		switch stem := strings.TrimSuffix(upper, "S"); {
		case initialisms[upper]:
			b.WriteString(upper)
		case initialisms[stem] && strings.HasSuffix(word, "s"):
			b.WriteString(stem + "s")
		default:
			b.WriteRune(unicode.ToUpper(first))
			b.WriteString(word[size:])
		}
	}
	return b.String()
}

// Exported returns an exported identifier: "order-id" becomes OrderID. A name that does not
// begin with a letter that has a capital gets an X in front.
func Exported(name string) string {
	joined := Join(name)
	if !token.IsExported(joined) {
		return "X" + joined
	}
	return joined
}

// Unexported returns an identifier that is not exported: "URL-list" becomes urlList.
func Unexported(name string) string {
	exported := Exported(name)
	first := Words(exported)[0]
	return strings.ToLower(first) + exported[len(first):]
}

// Plural returns the English plural of an identifier, or the identifier if it ends like a plural.
func Plural(name string) string {
	ends := func(suffixes ...string) bool {
		for _, suffix := range suffixes {
			if strings.HasSuffix(name, suffix) {
				return true
			}
		}
		return false
	}
	last, _ := utf8.DecodeLastRuneInString(name)
	switch {
	case ends("Child"):
		return name + "ren"
	case ends("ss", "us", "x", "ch", "sh"):
		return name + "es"
	case ends("s", "S", "ata", "Info", "Information", "ed", "Of", "By", "To", "In", "On", "For", "From", "With"), last > unicode.MaxASCII, !unicode.IsLetter(last):
		return name
	case ends("y") && !ends("ay", "ey", "oy", "uy"):
		return name[:len(name)-1] + "ies"
	}
	return name + "s"
}

// Scope hands out identifiers that differ from each other, and from Go's keywords and
// predeclared names. The zero value is empty.
type Scope struct {
	taken map[string]bool
	// next is the last number given to each name.
	next map[string]int
}

// Has reports whether a name is not to be had.
func (s *Scope) Has(name string) bool {
	return s.taken[name] || token.IsKeyword(name) || types.Universe.Lookup(name) != nil
}

// Claim takes the first of the candidates that is free, or else the first with a number from 2 on.
func (s *Scope) Claim(candidates ...string) string {
	if s.taken == nil {
		s.taken, s.next = make(map[string]bool), make(map[string]int)
	}
	for _, name := range candidates {
		if !s.Has(name) {
			s.taken[name] = true
			return name
		}
	}
	stem := candidates[0]
	if last, _ := utf8.DecodeLastRuneInString(stem); unicode.IsDigit(last) {
		stem += "_"
	}
	s.next[stem] = max(s.next[stem], 1)
	for {
		s.next[stem]++
		name := stem + strconv.Itoa(s.next[stem])
		if !s.Has(name) {
			s.taken[name] = true
			return name
		}
	}
}
