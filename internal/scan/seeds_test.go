package scan_test

import (
	"fmt"
	"strings"
)

// seeds are small documents that touch every production, tolerance and fast path.
var seeds = []string{
	`<a/>`,
	`<a b="1" c='2'>text<b>leaf</b><c/><b>x</b> tail </a >`,
	"<?xml version=\"1.0\" encoding=\"UTF-8\" standalone='yes'?>\r\n<!-- c --><?p d?>\n<a>\r\n\ré€😀</a>\n<!--z-->",
	`<a><item id="1" name="x &amp; y">&lt;&#65;&#x20AC;&quot;&apos;&gt;</item><item name='"' id="2"/><item id = "3"></item></a>`,
	`<a><a-name-of-more-than-16-bytes a-name-of-more-than-16-bytes="">t</a-name-of-more-than-16-bytes><é é="é">é</é></a>`,
	"<a><b c='1\r\n2\t3\n'>x\r\ny\rz</b><![CDATA[<&]]]]><![CDATA[>\r\n\r]]>]]<!-- - --><?p ??></a>",
	`<a xmlns="u" xmlns:p="v"><p:b p:c="1" c="2" xml:lang="en"><b xmlns=""/></p:b><b xmlns:q="v" q:id="1" id="2"/></a>`,
	`<a xmlns:p="u" xmlns:q="u"><b p:c="1" q:c="2"/></a>`,
	`<a><b id="1" id="2"/></a>`,
	`<a><b>]]></b></a>`,
	`<!DOCTYPE a [<!ENTITY n "noun"><!ENTITY g ">">]><a><b c="&n;">&n;&g;</b></a>`,
	`<!DOCTYPE a [<!ENTITY e "<b c='&f;'>&f;</b><![CDATA[&#13;]]><!--c-->"><!ENTITY f "&#38;#60;&#10;">]><a>&e;<b>&e;</b></a>`,
	`<!DOCTYPE a [<!ENTITY e "&f;"><!ENTITY f "&e;">]><a>&e;</a>`,
	`<!DOCTYPE a [<!ATTLIST b c CDATA "d" id NMTOKENS #IMPLIED xmlns:p CDATA #FIXED 'u' e (x|y) " x ">]><a><b id=" 1  2 "><p:c/></b></a>`,
	`<!DOCTYPE a [<!ELEMENT a (b,(c|d)*,e?)+><!ELEMENT b (#PCDATA|c)*><!ELEMENT c EMPTY><!ELEMENT d ANY><?p?><!--c-->]><a/>`,
	`<!DOCTYPE a [<!NOTATION n PUBLIC "p"><!ENTITY u SYSTEM "u" NDATA n><!ATTLIST a n NOTATION (n) #REQUIRED i ID #IMPLIED>]><a/>`,
	`<!DOCTYPE a [<!ENTITY % p "<!ENTITY e 'x'>">%p;<!ENTITY x SYSTEM "x">]><a>&e;<b>&x;</b></a>`,
	`<!DOCTYPE a PUBLIC "-//p//EN" "a.dtd"><a><b c="&e;">&e;</b></a>`,
	"\n<?xml version='1.1'?><a>&#x1b;[0m<b xmlns:p=''/></a>",
	"<a><p:b q:c='R&B'>&nbsp;&other; R&B \x01 \x93q\x94\r\x02\n&#1;</p:b></a>junk",
	"<a/> text &amp; <b>x</b><?xml version='1.0'?><a/>",
	"\xef\xbb\xbf<a>\xe2\x82</a>",
	"\xff\xfe<\x00a\x00>\x00\x3d\xd8\x00\xde\n\x00<\x00b\x00/\x00>\x00<\x00/\x00a\x00>\x00",
	"\x00\x00\x00<\x00\x00\x00a\x00\x00\x00/\x00\x00\x00>",
	"<?xml version='1.0' encoding='ISO-8859-1'?><a b='\xe9'>\x80<b/></a>",
	"<?xml version='1.0' encoding='Shift_JIS'?><a>\x93\xfa\x96\x7b<b/></a>",
	"<?xml version='1.0' encoding='ISO-2022-JP'?><a>\x1b$BF|K\\\x1b(B<b/></a>",
	"<a>" + strings.Repeat("<b id='1' name=\"n\"\n c='&lt;'/><b name=\"n\" id='1' />", 5) + `<b id='1' name="n" id='2'/></a>`,
	"<a xmlns:p='u'>" + strings.Repeat("<p:b p:c='' c=''/><q:b xmlns:q='v' q:c='1'><p:b xmlns:p='v' p:c=''/></q:b>", 4) + "<q:b q:c='1'/></a>",
	"<a><b>x &amp; y&#33;\r\n</b><b><![CDATA[<\r\n]]]></b><b>" + strings.Repeat("&lt;p&gt;some text&quot;", 9) + "</b></a>",
	"\uFEFF\uFEFF<!--c--><?XML encoding=latin1 version='1'><a b='&#55357;&#56832;'>&#xD83D;&#xDE00;<b c='&#55357;&#56832;'/></a>",
	"<br /><b>Notice</b>: x<?xml version='1.0' encoding='latin1'?><a b='1'c='\xe9' xmlns:m=''><!-- -- ---><?xml?><p:q:r :s=''/></a>",
	"<!DOCTYPE a [<!ATTLIST b k CDATA 'v' <!ENTITY e '1%'> > ] ']>' <!ENTITY % p '<!--'>%p;]><a><b>&e;</b></a>",
	`<!doctype a PUBLIC "p" [<!ENTITY e 'x'>]><a>&e;<?xml version="1.0"><b/></a>`,
	"<a><b" + numbered(" xmlns:p%[1]d='u%[1]d' p%[1]d:c=''", 35) + "><p3:b p4:c=''/></b><b" + numbered(" c%d=''", 66) + "/></a>",
}

// numbered repeats a format with the numbers from 0 up to n.
func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}
