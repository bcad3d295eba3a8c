package x_test

import (
	"fmt"
	"time"

	"github.com/xmlcomb/x"
)

func ExampleInZone() {
	tokyo := time.FixedZone("JST", 9*60*60) // or time.LoadLocation("Asia/Tokyo")
	opens := x.Child("opens", x.InZone(tokyo, x.Time("2006-01-02 15:04")))

	t, err := opens.DecodeString("<opens>2026-06-06 09:00</opens>")
	fmt.Println(t.UTC(), err)
	out, err := opens.Append(nil, t.UTC().Add(time.Hour))
	fmt.Println(string(out), err)
	// Output:
	// 2026-06-06 00:00:00 +0000 UTC <nil>
	// <opens>2026-06-06 10:00</opens> <nil>
}
