package charset

import (
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

func shiftJISForm() form { return form{japanese.ShiftJIS, shiftJISSize, 2} }
func eucJPForm() form    { return form{japanese.EUCJP, eucJPSize, 3} }
func eucKRForm() form    { return form{korean.EUCKR, pairSize, 2} }
func big5Form() form     { return form{traditionalchinese.Big5, pairSize, 2} }
func gbkForm() form      { return form{simplifiedchinese.GBK, pairSize, 2} }
func gb18030Form() form  { return form{simplifiedchinese.GB18030, gb18030Size, 4} }

func within(b, low, high byte) bool { return low <= b && b <= high }

func pairSize(b []byte) int {
	if within(b[0], 0x81, 0xfe) {
		return 2
	}
	return 1
}

func shiftJISSize(b []byte) int {
	if within(b[0], 0x81, 0x9f) || within(b[0], 0xe0, 0xfc) {
		return 2
	}
	return 1
}

func eucJPSize(b []byte) int {
	switch {
	case b[0] == 0x8f:
		return 3
	case b[0] == 0x8e || within(b[0], 0xa1, 0xfe):
		return 2
	}
	return 1
}

func gb18030Size(b []byte) int {
	if pairSize(b) == 2 && len(b) > 1 && within(b[1], '0', '9') {
		return 4
	}
	return pairSize(b)
}

// The functions below tell a standard's own characters from those that vendors added.

// inShiftJIS leaves out NEC's and IBM's rows.
func inShiftJIS(char []byte) bool { return char[0] != 0x80 && char[0] != 0x87 && char[0] < 0xed }

// inEUCJP leaves out the same rows.
func inEUCJP(char []byte) bool { return char[0] != 0xad && char[0] < 0xf5 }

// inEUCKR leaves out the syllables that Windows put below 0xA1.
func inEUCKR(char []byte) bool { return len(char) == 2 && char[0] >= 0xa1 && char[1] >= 0xa1 }

// inBig5 leaves out ETEN's and Hong Kong's characters.
func inBig5(char []byte) bool {
	return inRanges(char, 0xa140, 0xa3bf, 0xa440, 0xc67e, 0xc940, 0xf9d5)
}

// inGB2312 leaves out what GBK put around and between its rows.
func inGB2312(char []byte) bool {
	return inRanges(char, 0xa1a1, 0xa1fe, 0xa2b1, 0xa2e2, 0xa2e5, 0xa6d8, 0xa7a1, 0xa8ba, 0xa8c5, 0xa9ef, 0xb0a1, 0xf7fe) &&
		char[1] >= 0xa1
}

// inGB18030 leaves out Windows' one-byte euro sign.
func inGB18030(char []byte) bool { return len(char) > 1 }

// inRanges reports whether char is a pair within one of the ranges, each given as its first and last.
func inRanges(char []byte, bounds ...uint16) bool {
	for ; len(char) == 2 && len(bounds) > 0; bounds = bounds[2:] {
		if code := uint16(char[0])<<8 | uint16(char[1]); bounds[0] <= code && code <= bounds[1] {
			return true
		}
	}
	return false
}
