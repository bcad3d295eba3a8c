package emit

import (
	"encoding/xml"
	"strings"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
)

func (w *Writer) checkOptions() {
	if w.Indent != "" && strings.Trim(w.Indent, " \t\r\n") != "" {
		w.Failf(fault.Value, "Indent(%q): only white space can indent", w.Indent)
	}
	if w.Replacement == nil {
		return
	}
	if _, size := firstIllegal(*w.Replacement); size > 0 {
		w.Failf(fault.Value, "ReplaceInvalid(%q): XML cannot hold the replacement either", *w.Replacement)
	}
}

// writeProlog settles the encoding, and writes a prolog that agrees with it.
func (w *Writer) writeProlog() {
	prolog, wantsBOM := strings.CutPrefix(w.Prolog, byteOrderMark)
	label := w.Charset
	if prolog != "" && prolog != xml.Header && prolog != strings.TrimSpace(xml.Header) {
		if !w.checkProlog(prolog) {
			return
		}
		if declaration, _ := splitDeclaration(prolog); label == "" {
			label = string(scan.Label([]byte(declaration)))
		}
	}
	if label != "" {
		encoding := charset.Lookup(label, true)
		if encoding == nil {
			w.Failf(fault.Definition, "Charset: unknown encoding %q", label)
			return
		}
		if encoding != charset.UTF8 {
			w.encoding, w.transcoder, w.respells, w.lacksBOM = encoding, encoding.NewEncoder(), true, encoding.AnyOrder()
			// A mark of UTF-8 would overrule the label, and some encodings bring their own.
			wantsBOM = wantsBOM && encoding.Unit() > 1 && !encoding.AnyOrder()
		}
		if w.Charset != "" {
			prolog = withLabel(prolog, encoding.Name())
		}
		w.mustHave(prolog, "the prolog")
	}
	if wantsBOM {
		w.Out = append(w.Out, byteOrderMark...)
	}
	w.Out = append(w.Out, prolog...)
	if prolog != "" && w.Indent != "" && !strings.HasSuffix(prolog, "\n") {
		w.Out = append(w.Out, '\n')
	}
}

func (w *Writer) checkProlog(prolog string) bool {
	problem := "it has two byte-order marks"
	if !strings.HasPrefix(prolog, byteOrderMark) {
		s := scan.NewString(prolog+"<root/>", &scan.Options{Mode: scan.Strict, Charset: "UTF-8"})
		defer s.Release()
		if s.Skip() {
			return true
		}
		problem = withoutRemedy(s.Err())
	}
	return w.Failf(fault.Value, "Prolog(%s) is not a prolog: %s", fault.Quote(w.Prolog), problem)
}

// withoutRemedy returns a reader's message less its closing advice, which is about options for reading.
func withoutRemedy(err *fault.Error) string {
	message := err.Message
	for _, option := range [...]string{"Lenient()", "Strict()", "Fragment()", " option "} {
		before, _, advises := strings.Cut(message, option)
		if start := strings.LastIndex(before, " ("); advises && start >= 0 {
			message = message[:start]
		}
	}
	return message
}

// splitDeclaration splits a well-formed prolog after its XML declaration, if it has one.
func splitDeclaration(prolog string) (declaration, rest string) {
	const start = "<?xml"
	if !strings.HasPrefix(prolog, start) || len(prolog) == len(start) || !lexical.IsSpace(prolog[len(start)]) {
		return "", prolog
	}
	end := strings.IndexByte(prolog, '>') + 1
	return prolog[:end], prolog[end:]
}

// withLabel returns the prolog with a declaration that names the encoding.
func withLabel(prolog, name string) string {
	declaration, rest := splitDeclaration(prolog)
	end := "?>"
	if i := strings.Index(declaration, "standalone"); i >= 0 {
		end = " " + declaration[i:]
	}
	return `<?xml version="1.0" encoding="` + name + `"` + end + rest
}
