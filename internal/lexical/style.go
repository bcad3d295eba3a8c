package lexical

import (
	"strings"
	"unicode"
)

// Hyphen respells a name in lower case with hyphens: URLList becomes url-list.
func Hyphen(name string) string { return respell(name, "-", unicode.ToLower, unicode.ToLower) }

// Snake respells a name in lower case with underscores: URLList becomes url_list.
func Snake(name string) string { return respell(name, "_", unicode.ToLower, unicode.ToLower) }

// Camel respells a name with a capital for each word but the first: url-list becomes urlList.
func Camel(name string) string { return settle(name, unicode.ToLower) }

// Pascal respells a name with a capital for each word: url_list becomes UrlList.
func Pascal(name string) string { return settle(name, unicode.ToUpper) }

// settle joins words by their capitals until that changes nothing. Words of one letter run together
// into what reads as an acronym, and a style must leave its own results alone. It ends because no
// pass after the first adds a capital.
func settle(name string, first func(rune) rune) string {
	for {
		next := respell(name, "", first, unicode.ToUpper)
		if next == name {
			return name
		}
		name = next
	}
}

// respell puts separator between the words of name, maps the initial of the first word and those of
// the others, and lowers the rest. Leading underscores stay, since _id and id are different names.
func respell(name, separator string, first, others func(rune) rune) string {
	body := strings.TrimLeft(name, "_")
	var out strings.Builder
	out.WriteString(name[:len(name)-len(body)])
	started := false
	for _, part := range strings.FieldsFunc(body, func(r rune) bool { return r == '-' || r == '_' || r == ' ' }) {
		runes := []rune(part)
		for i, r := range runes {
			switch {
			case !started:
				r, started = first(r), true
			case i == 0 || startsWord(runes, i):
				out.WriteString(separator)
				r = others(r)
			default:
				r = unicode.ToLower(r)
			}
			out.WriteRune(r)
		}
	}
	return out.String()
}

// startsWord reports whether the letter case puts the start of a word at name[i], for i > 0.
func startsWord(name []rune, i int) bool {
	at := func(j int) rune {
		if j < len(name) {
			return name[j]
		}
		return 0
	}
	previous, next := name[i-1], at(i+1)
	switch {
	case !isCapital(name[i]):
		return false
	case !isCapital(previous):
		return unicode.In(previous, unicode.Letter, unicode.Number, unicode.Mark)
	case next == 's' && !unicode.IsLower(at(i+2)): // the plural of an acronym: IDs
		return false
	case next == 'v' && unicode.IsDigit(at(i+2)): // the version of one: IPv6
		return false
	}
	return unicode.IsLower(next)
}

func isCapital(r rune) bool { return unicode.ToLower(r) != r }
