// Program reads in every way, and uses Decompress only if it is built with that tag.
package main

import (
	"fmt"
	"os"

	"github.com/xmlcomb/x"
)

var option x.Option

func main() {
	d := x.Child("r", x.String)
	fmt.Println(d.Decode(os.Stdin, option))
	for record, err := range x.StreamRange(d, os.Stdin, 1, 2, option) {
		fmt.Println(record, err)
	}
}
