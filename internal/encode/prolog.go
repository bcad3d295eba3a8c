package encode

import (
	"encoding/xml"
	"strings"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
)

// begin checks the options, settles the encoding and writes the prolog.
func (w *Writer) begin() {
	if strings.Trim(w.Indent, " \t\r\n") != "" {
		w.fail(fault.Value, "Indent(%q): only white space can indent", w.Indent)
	}
	prolog, label := w.Prolog, w.Charset
	if prolog != "" && !strings.HasPrefix(xml.Header, prolog+"\n") && prolog != xml.Header {
		w.checkProlog()
		if declaration, _ := splitDeclaration(prolog); label == "" {
			label = string(scan.Label([]byte(declaration)))
		}
	}
	if label != "" && w.err == nil {
		encoding := charset.Lookup(label, true)
		if encoding == nil {
			w.fail(fault.Definition, "Charset: unknown encoding %q", label)
			return
		}
		if encoding != charset.UTF8 {
			w.encoding, w.transcoder = encoding, encoding.NewEncoder()
		}
		if w.Charset != "" {
			prolog = withLabel(prolog, encoding.Name())
		}
		w.mustHave(prolog, "the prolog")
	}
	w.out = append(w.out, prolog...)
	if prolog != "" && w.Indent != "" && !strings.HasSuffix(prolog, "\n") {
		w.out = append(w.out, '\n')
	}
}

func (w *Writer) checkProlog() {
	s := scan.NewString(w.Prolog+"<root/>", &scan.Options{Mode: scan.Strict, Charset: "UTF-8"})
	defer s.Release()
	if !s.Skip() {
		w.fail(fault.Value, "Prolog(%s) is not a prolog: %s", fault.Quote(w.Prolog), s.Err().Message)
	}
}

// splitDeclaration splits a well-formed prolog after its XML declaration, if it has one.
func splitDeclaration(prolog string) (declaration, rest string) {
	if !strings.HasPrefix(prolog, "<?xml") || len(prolog) < 6 || !lexical.IsSpace(prolog[5]) {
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
