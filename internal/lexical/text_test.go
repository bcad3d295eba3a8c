package lexical

import (
	"bytes"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestWhiteSpace(t *testing.T) {
	const space = " \t\r\n"
	texts := rapid.StringOf(rapid.RuneFrom([]rune(space + " ab\v\f\u00a0")))
	for seed := range 2000 {
		s := texts.Example(seed)
		words := strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(space, r) })
		trimmed, collapsed := Trim([]byte(s)), AppendCollapsed([]byte("="), []byte(s))
		if string(trimmed) != strings.Trim(s, space) || string(collapsed) != "="+strings.Join(words, " ") ||
			IsBlank([]byte(s)) != (len(words) == 0) {
			t.Fatalf("%q: trimmed %q, collapsed %q, blank %t", s, trimmed, collapsed, IsBlank([]byte(s)))
		}
	}
}

func TestParseBool(t *testing.T) {
	for text, want := range map[string]bool{"true": true, "TRUE": true, "1": true, "False": false, "0": false} {
		if got, err := ParseBool([]byte(text)); err != nil || got != want {
			t.Errorf("%s: got %t, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "t", "2", "01", "yes", "truee"} {
		if _, err := ParseBool([]byte(text)); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestBinary(t *testing.T) {
	for _, text := range []string{"aGVsbA==", "aGVsbA", "aG Vs\tbA\r\n= =", "aGVs\nbA"} {
		if got, err := ParseBase64([]byte(text)); err != nil || string(got) != "hell" {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
	for _, text := range []string{"a", "=", "aGVsbA=", "aA==aA==", "aG-_", "aA==="} {
		if _, err := ParseBase64([]byte(text)); err == nil {
			t.Errorf("%q is accepted as base64", text)
		}
	}
	for _, text := range []string{"a", "0g", "00 11"} {
		if _, err := ParseHex([]byte(text)); err == nil {
			t.Errorf("%q is accepted as hexadecimal", text)
		}
	}
	if got := string(AppendHex(nil, []byte{0x0f, 0xb7})); got != "0FB7" {
		t.Errorf("got %s", got)
	}
	for seed := range 300 {
		data := rapid.SliceOf(rapid.Byte()).Example(seed)
		a, errA := ParseBase64(AppendBase64(nil, data))
		b, errB := ParseHex(AppendHex(nil, data))
		if errA != nil || errB != nil || !bytes.Equal(a, data) || !bytes.Equal(b, data) || len(data) == 0 && (a != nil || b != nil) {
			t.Fatalf("%x: read back %x, %v and %x, %v", data, a, errA, b, errB)
		}
	}
}

func TestStyles(t *testing.T) {
	styles := []func(string) string{Hyphen, Snake, Camel, Pascal}
	for name, wants := range map[string]string{
		"URLList":     "url-list url_list urlList UrlList",
		"url_list":    "url-list url_list urlList UrlList",
		"userID":      "user-id user_id userId UserId",
		"UserIDs":     "user-ids user_ids userIds UserIds",
		"IDsByName":   "ids-by-name ids_by_name idsByName IdsByName",
		"HTTPAsset":   "http-asset http_asset httpAsset HttpAsset",
		"SHA256Sum":   "sha256-sum sha256_sum sha256Sum Sha256Sum",
		"Line2":       "line2 line2 line2 Line2",
		"IPv6Address": "ipv6-address ipv6_address ipv6Address Ipv6Address",
		"ÉtéChaud":    "été-chaud été_chaud étéChaud ÉtéChaud",
		"_id":         "_id _id _id _Id",
		"*":           "* * * *",
	} {
		for i, want := range strings.Fields(wants) {
			if got := styles[i](name); got != want {
				t.Errorf("%s: got %s, want %s", name, got, want)
			}
		}
	}
	names := rapid.StringOf(rapid.RuneFrom([]rune("asvABS6-_.éİıǅßℂ名")))
	for seed := range 5000 {
		name := names.Example(seed)
		for _, style := range styles {
			if once := style(name); style(once) != once {
				t.Fatalf("%q becomes %q and then %q", name, once, style(once))
			}
		}
	}
}
