package charset

import (
	"strings"
	"sync"

	"golang.org/x/text/encoding/charmap"
)

// Lookup returns the encoding that a label names, ignoring letter case and punctuation, or nil.
// Unless exact is set, a label that is commonly put on a vendor's superset gives that superset.
func Lookup(label string, exact bool) *Encoding {
	key := appendKey(make([]byte, 0, 32), label)
	if string(key) == "utf8" { // by far the most usual, and it needs no catalog
		return UTF8
	}
	// "x-" marks a label as unregistered, and "cs" starts the registry's own aliases.
	for _, prefix := range [...]string{"", "x", "cs"} {
		if len(key) < len(prefix) || string(key[:len(prefix)]) != prefix {
			continue
		}
		if m, ok := labels()[string(key[len(prefix):])]; ok {
			if exact {
				return m.exact
			}
			return m.usual
		}
	}
	return nil
}

// appendKey appends label in lower case and without ASCII punctuation.
func appendKey(dst []byte, label string) []byte {
	for i := range len(label) {
		switch c := label[i]; {
		case within(c, 'A', 'Z'):
			dst = append(dst, c|0x20)
		case within(c, 'a', 'z') || within(c, '0', '9') || c >= 0x80:
			dst = append(dst, c)
		}
	}
	return dst
}

// A meaning is what a label says, and what documents that carry it usually hold.
type meaning struct{ exact, usual *Encoding }

// A catalog maps keys to their meaning.
type catalog map[string]meaning

var labels = sync.OnceValue(func() catalog {
	c := make(catalog, 512)
	c.addUnicode()
	c.addWindows()
	c.addISO()
	c.addOtherSingleBytes()
	c.addEastAsian()
	return c
})

// add enters an encoding under its name and its aliases, which have spaces between them.
func (c catalog) add(e *Encoding, aliases string) { c.addWithSuperset(e, e, aliases) }

func (c catalog) addWithSuperset(exact, usual *Encoding, aliases string) {
	for label := range strings.FieldsSeq(exact.name + " " + aliases) {
		c[string(appendKey(nil, label))] = meaning{exact, usual}
	}
}

func single(name string, m byteMap) *Encoding { return &Encoding{name: name, codec: newSingleByte(m)} }

func (c catalog) addUnicode() {
	c.add(UTF8, "unicode11utf8 unicode20utf8 cp65001 utf8bom utf8sig utf8mb4 al32utf8")
	c.add(UTF16LE, "ucs2le unicodelittle unicodelittleunmarked unicodefeff utf16lebom cp1200")
	c.add(UTF16BE, "ucs2be unicodebig unicodebigunmarked unicodefffe cp1201")
	c.add(UTF32LE, "ucs4le utf32lebom")
	c.add(UTF32BE, "ucs4be utf32bebom")
	c.add(&Encoding{name: "UTF-16", codec: UTF16BE.codec, unit: 2, bom: "\xfe\xff"}, "unicode ucs2 iso10646ucs2")
	c.add(&Encoding{name: "UTF-32", codec: UTF32BE.codec, unit: 4, bom: "\x00\x00\xfe\xff"}, "ucs4 iso10646ucs4")
}

func (c catalog) addWindows() {
	for number, m := range map[string]*charmap.Charmap{
		"874": charmap.Windows874, "1250": charmap.Windows1250, "1251": charmap.Windows1251,
		"1252": charmap.Windows1252, "1253": charmap.Windows1253, "1254": charmap.Windows1254,
		"1255": charmap.Windows1255, "1256": charmap.Windows1256, "1257": charmap.Windows1257,
		"1258": charmap.Windows1258,
	} {
		c.add(single("windows-"+number, m.DecodeByte), strings.ReplaceAll("cp# ms# win# dos# windowscp#", "#", number))
	}
}

func (c catalog) addISO() {
	for _, part := range []struct {
		number          string
		exact, superset byteMap
		aliases         string
	}{
		{"1", charmap.ISO8859_1.DecodeByte, charmap.Windows1252.DecodeByte, "iso885911987 latin1 isolatin1 l1 isoir100 ibm819 cp819"},
		{"2", charmap.ISO8859_2.DecodeByte, nil, "iso885921987 latin2 isolatin2 l2 isoir101"},
		{"3", charmap.ISO8859_3.DecodeByte, nil, "iso885931988 latin3 isolatin3 l3 isoir109"},
		{"4", charmap.ISO8859_4.DecodeByte, nil, "iso885941988 latin4 isolatin4 l4 isoir110"},
		{"5", charmap.ISO8859_5.DecodeByte, nil, "iso885951988 cyrillic isolatincyrillic isoir144"},
		{"6", charmap.ISO8859_6.DecodeByte, nil, "iso885961987 arabic isolatinarabic isoir127 asmo708 ecma114 iso88596e iso88596i"},
		{"7", charmap.ISO8859_7.DecodeByte, nil, "iso885971987 greek greek8 isolatingreek isoir126 ecma118 elot928 suneugreek"},
		{"8", charmap.ISO8859_8.DecodeByte, nil, "iso885981988 hebrew isolatinhebrew isoir138 visual iso88598e"},
		{"8-I", charmap.ISO8859_8.DecodeByte, nil, "logical"},
		{"9", charmap.ISO8859_9.DecodeByte, charmap.Windows1254.DecodeByte, "iso885991989 latin5 isolatin5 l5 isoir148"},
		{"10", charmap.ISO8859_10.DecodeByte, nil, "iso8859101992 latin6 isolatin6 l6 isoir157"},
		{"11", thai(0xa0), charmap.Windows874.DecodeByte, "iso8859112001"},
		{"13", charmap.ISO8859_13.DecodeByte, nil, "latin7 l7 isoir179"},
		{"14", charmap.ISO8859_14.DecodeByte, nil, "iso8859141998 latin8 l8 isoir199 isoceltic"},
		{"15", charmap.ISO8859_15.DecodeByte, nil, "iso885915fdis latin9 isolatin9 l9 latin0 isoir203"},
		{"16", charmap.ISO8859_16.DecodeByte, nil, "iso8859162001 latin10 l10 isoir226"},
	} {
		exact := single("ISO-8859-"+part.number, withC1(part.exact))
		usual := exact
		if part.superset != nil {
			usual = single(exact.name, withC1(part.superset))
		}
		c.addWithSuperset(exact, usual, part.aliases+" 8859"+part.number)
	}
}

func (c catalog) addOtherSingleBytes() {
	c.addWithSuperset(single("US-ASCII", ascii), c["cp1252"].exact,
		"ascii ascii7 us ansix341968 ansix341986 iso646us iso646irv1991 isoir6 ibm367 cp367 646")
	c.addWithSuperset(single("TIS-620", thai(0xa1)), c["cp874"].exact, "tis6202533 isoir166")
	c.add(single("KOI8-R", charmap.KOI8R.DecodeByte), "koi8 koi")
	koi8RU := single("KOI8-RU", charmap.KOI8U.DecodeByte)
	c.add(koi8RU, "")
	c.addWithSuperset(single("KOI8-U", koi8U), koi8RU, "")
	c.add(single("macintosh", charmap.Macintosh.DecodeByte), "mac macroman")
	c.add(single("x-mac-cyrillic", charmap.MacintoshCyrillic.DecodeByte), "maccyrillic macukrainian")

	for _, page := range []struct {
		name    string
		m       *charmap.Charmap
		aliases string
	}{
		{"IBM437", charmap.CodePage437, "pc8codepage437"},
		{"IBM850", charmap.CodePage850, "pc850multilingual"},
		{"IBM852", charmap.CodePage852, "pcp852"},
		{"IBM855", charmap.CodePage855, ""},
		{"IBM00858", charmap.CodePage858, "cp00858 ccsid00858 pcmultilingual850euro"},
		{"IBM860", charmap.CodePage860, ""},
		{"IBM862", charmap.CodePage862, "pc862latinhebrew"},
		{"IBM863", charmap.CodePage863, ""},
		{"IBM865", charmap.CodePage865, ""},
		{"IBM866", charmap.CodePage866, ""},
		{"IBM037", charmap.CodePage037, "cp037 ebcdiccpus ebcdiccpca ebcdiccpwt ebcdiccpnl"},
		{"IBM1047", charmap.CodePage1047, ""},
		{"IBM01140", charmap.CodePage1140, "cp01140 ccsid01140 ebcdicus37euro"},
	} {
		e := single(page.name, page.m.DecodeByte)
		e.ebcdic = page.m.DecodeByte('<') != '<'
		c.add(e, page.aliases+strings.ReplaceAll(" # ibm# cp# dos#", "#", strings.TrimLeft(page.name, "IBM0")))
	}
}

func (c catalog) addEastAsian() {
	// A superset takes the label's name where it has no well-known one of its own.
	add := func(name string, exact, usual codec, aliases string) {
		c.addWithSuperset(&Encoding{name: name, codec: exact}, &Encoding{name: name, codec: usual}, aliases)
	}
	family := func(f form, name string, allows func([]byte) bool, aliases, supersetName, supersetAliases string) {
		superset := &Encoding{name: supersetName, codec: newMultiByte(f, nil)}
		c.add(superset, supersetAliases)
		c.addWithSuperset(&Encoding{name: name, codec: newMultiByte(f, allows)}, superset, aliases)
	}
	family(shiftJISForm(), "Shift_JIS", inShiftJIS, "sjis mskanji",
		"Windows-31J", "ms932 cp932 windows932 sjiswin")
	family(eucKRForm(), "EUC-KR", inEUCKR, "ksc56011987 ksc56011989 ksc5601 ksx1001 korean isoir149",
		"CP949", "ms949 windows949 uhc")
	family(gbkForm(), "GB2312", inGB2312, "gb231280 gb23121980 euccn chinese isoir58 iso58gb231280",
		"GBK", "cp936 ms936 windows936 mswin936")
	family(big5Form(), "Big5", inBig5, "cnbig5 xbig5 bigfive",
		"Big5-HKSCS", "ms950hkscs")
	// Code page 950 has some of Hong Kong's additions and not others, so plain Big5 is what is safe to write.
	c.addWithSuperset(c["big5"].exact, c["big5"].usual, "cp950 ms950 windows950")
	c.add(&Encoding{name: "GB18030", codec: newMultiByte(gb18030Form(), inGB18030)},
		"gb180302000 gb180302005 gb180302022 cp54936 windows54936")

	eucJP, vendorsEUCJP := newMultiByte(eucJPForm(), inEUCJP), newMultiByte(eucJPForm(), nil)
	add("EUC-JP", eucJP, vendorsEUCJP, "ujis eucjis cp51932 eucpkdfmtjapanese extendedunixcodepackedformatforjapanese")
	add("ISO-2022-JP", newISO2022JP(eucJP), newISO2022JP(vendorsEUCJP), "jis cp50220 cp50221")
	c.add(&Encoding{name: "HZ-GB-2312", codec: newHZ(newMultiByte(gbkForm(), inGB2312))}, "hz")
}
