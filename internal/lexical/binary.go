package lexical

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"slices"
)

var (
	errBase64 = errors.New("is not base64")
	errHex    = errors.New("is not pairs of hexadecimal digits")
)

// ParseBase64 reads base64 with white space anywhere and with or without padding. No data gives nil.
func ParseBase64(b []byte) ([]byte, error) {
	b = Trim(b)
	if len(b) == 0 {
		return nil, nil
	}
	// Package base64 skips line ends, but no other white space.
	if bytes.IndexByte(b, ' ') >= 0 || bytes.IndexByte(b, '\t') >= 0 {
		b = slices.DeleteFunc(bytes.Clone(b), IsSpace)
	}
	encoding := base64.RawStdEncoding
	if b[len(b)-1] == '=' {
		encoding = base64.StdEncoding
	}
	data := make([]byte, base64.RawStdEncoding.DecodedLen(len(b)))
	n, err := encoding.Decode(data, b)
	if err != nil {
		return nil, errBase64
	}
	return data[:n], nil
}

// ParseHex reads pairs of hexadecimal digits in either letter case. No data gives nil.
func ParseHex(b []byte) ([]byte, error) {
	data, err := hex.AppendDecode(nil, b)
	if err != nil {
		return nil, errHex
	}
	return data, nil
}

// AppendBase64 appends b as padded base64 on one line.
func AppendBase64(dst, b []byte) []byte {
	return base64.StdEncoding.AppendEncode(dst, b)
}

// AppendHex appends b as hexadecimal digits in upper case, XML Schema's canonical form.
func AppendHex(dst, b []byte) []byte {
	const digits = "0123456789ABCDEF"
	dst = slices.Grow(dst, 2*len(b))
	for _, c := range b {
		dst = append(dst, digits[c>>4], digits[c&15])
	}
	return dst
}
