package x_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xmlcomb/x"
)

func ExampleStreamRest() {
	c := x.NewCursor(strings.NewReader(`<log host="a"><day>Monday</day><n>1</n><note/><n>?</n><n>3</n></log>`))
	c.Child("log", func() {
		fmt.Println(c.Attr("host"), c.ChildText("day"))
		for n, err := range x.StreamRest(x.Child("n", x.Int), c) {
			fmt.Println(n, err)
		}
	})
	fmt.Println(c.Close())
	// Output:
	// a Monday
	// 1 <nil>
	// 0 1:47: /log/n[2]: "?" is not an integer
	// 3 <nil>
	// <nil>
}

func ExampleStreamRange() {
	file := strings.NewReader(`<log><n>1</n><n>2</n><!-- <n>0</n> --><n>3</n></log>`)
	for start := int64(0); start < file.Size(); start += 20 {
		for n, err := range x.StreamRange(x.Path("log", x.Child("n", x.Int)), file, start, start+20) {
			fmt.Println("from", start, n, err)
		}
	}
	// Output:
	// from 0 1 <nil>
	// from 0 2 <nil>
	// from 20 3 <nil>
}

func ExampleContext() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	for n, err := range x.Path("log", x.Child("n", x.Int)).Stream(strings.NewReader(`<log><n>1</n><n>2</n></log>`), x.Context(ctx)) {
		fmt.Println(n, errors.Is(err, context.Canceled))
		cancel()
	}
	// Output:
	// 1 false
	// 0 true
}

func ExampleDecompress() {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Println(x.Child("n", x.Int).Encode(w, 7), w.Close())
	fmt.Println(x.Child("n", x.Int).Decode(&packed, x.Decompress()))
	// Output:
	// <nil> <nil>
	// 7 <nil>
}

func ExampleCursor_Buffered() {
	conn := strings.NewReader(`<hello/>and then another protocol`)
	c := x.NewCursor(conn)
	c.Child("hello", nil)
	rest, err := io.ReadAll(io.MultiReader(c.Buffered(), conn))
	fmt.Println(string(rest), err)
	// Output: and then another protocol <nil>
}

func ExampleCursor_Namespace() {
	c := x.NewCursor(strings.NewReader(`<feed xmlns="http://www.w3.org/2005/Atom"><title>News</title></feed>`))
	c.Namespace("atom", "http://www.w3.org/2005/Atom")
	c.Child("atom:feed", func() { fmt.Println(c.ChildText("atom:title")) })
	fmt.Println(c.Close())
	// Output:
	// News
	// <nil>
}
