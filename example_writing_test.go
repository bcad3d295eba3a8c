package x_test

import (
	"fmt"
	"os"
	"strings"

	"github.com/xmlcomb/x"
)

func ExampleReplaceInvalid() {
	out, err := x.Child("failure", x.String).Append(nil, "\x1b[31mred", x.ReplaceInvalid("?"))
	fmt.Println(string(out), err)
	// Output: <failure>?[31mred</failure> <nil>
}

func ExampleLongEndTags() {
	out, err := x.Child("script", x.Attr("src", x.String)).Append(nil, "a.js", x.LongEndTags("script"))
	fmt.Println(string(out), err)
	// Output: <script src="a.js"></script> <nil>
}

func ExampleFlushEach() {
	var sent strings.Builder
	ticks := func(yield func(int, error) bool) {
		if yield(1, nil) {
			fmt.Println(sent.String())
		}
	}
	fmt.Println(x.Path("ticks/tick", x.Int).EncodeStream(&sent, ticks, x.FlushEach()))
	// Output:
	// <ticks><tick>1</tick>
	// <nil>
}

func ExampleWriter_Flush() {
	w := x.NewWriter(os.Stdout)
	w.Child("stream", func() {
		w.Child("ping", nil)
		if w.Flush() == nil {
			fmt.Println(" has been sent")
		}
	})
	if err := w.Close(); err != nil {
		fmt.Println(err)
	}
	// Output:
	// <stream><ping/> has been sent
	// </stream>
}
