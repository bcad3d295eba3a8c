package derive_test

import (
	"flag"
	"testing"
)

func TestMain(m *testing.M) {
	// This is a default: the command line is parsed later.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}
