package charset

import "bytes"

var byteOrderMarks = [...]struct {
	mark     string
	encoding *Encoding
}{
	{"\xef\xbb\xbf", UTF8},
	{"\xff\xfe\x00\x00", UTF32LE}, // before UTF-16LE, whose mark starts it
	{"\x00\x00\xfe\xff", UTF32BE},
	{"\xff\xfe", UTF16LE},
	{"\xfe\xff", UTF16BE},
}

// Sniff returns the encoding that the first four bytes of a document reveal, and the length of its
// byte-order mark. It returns nil if they leave it to the declaration.
func Sniff(head []byte) (enc *Encoding, bom int) {
	for _, m := range byteOrderMarks {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			return m.encoding, len(m.mark)
		}
	}
	if len(head) >= 4 {
		switch {
		case string(head[:3]) == "\x00\x00\x00" && isASCIIText(head[3]):
			return UTF32BE, 0
		case isASCIIText(head[0]) && string(head[1:4]) == "\x00\x00\x00":
			return UTF32LE, 0
		case string(head[:4]) == "\x4c\x6f\xa7\x94" || string(head[:4]) == "\x4c\x5a\x60\x60": // "<?xm" or "<!--" in EBCDIC
			return Lookup("IBM037", true), 0
		}
	}
	if len(head) >= 2 {
		switch {
		case head[0] == 0 && isASCIIText(head[1]):
			return UTF16BE, 0
		case isASCIIText(head[0]) && head[1] == 0:
			return UTF16LE, 0
		}
	}
	return nil, 0
}

func isASCIIText(c byte) bool { return ' ' <= c && c <= '~' || c == '\t' || c == '\n' || c == '\r' }
