package goname

import (
	"slices"
	"testing"
)

func TestSpelling(t *testing.T) {
	for _, c := range [][4]string{
		{"order-id", "OrderID", "orderID", "OrderIDs"},
		{"XMLHttpRequest", "XMLHTTPRequest", "xmlhttpRequest", "XMLHTTPRequests"},
		{"userIds", "UserIDs", "userIDs", "UserIDs"},
		{"URL_entry", "URLEntry", "urlEntry", "URLEntries"},
		{"address", "Address", "address", "Addresses"},
		{"1.10", "X1_10", "x1_10", "X1_10"},
		{"名前", "X名前", "x名前", "X名前"},
		{"_", "X", "x", "Xs"},
	} {
		got := [4]string{c[0], Exported(c[0]), Unexported(c[0]), Plural(Exported(c[0]))}
		if got != c {
			t.Errorf("got %q, want %q", got, c)
		}
	}
}

func TestScope(t *testing.T) {
	var s Scope
	got := []string{s.Claim("A"), s.Claim("A", "B"), s.Claim("A", "B"), s.Claim("A2"), s.Claim("type"), s.Claim("string", "text")}
	want := []string{"A", "B", "A2", "A2_2", "type2", "text"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
