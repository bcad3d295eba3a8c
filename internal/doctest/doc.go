// Package doctest tests the Go in README.md and docs/*.md. Run it with
//
//	go test ./internal/doctest [-page guide.md]
//
// Every fenced block names its language, so that none escapes by being left unmarked. Links from
// one page to a file of the repository must resolve.
//
// # Programs
//
// The "go" blocks of a page are one program. Declarations (import, type, func, var, const) go to
// the top level, so their names are unique in the page. Statements run in order, in a function that
// returns an error. A block sees the variables of earlier blocks, may declare them again with :=,
// and need not use them. The packages in knownPackages are imported automatically.
//
// A block that starts with a package clause is a program of its own, and its main is run.
//
// Set-up that a reader need not see goes in a comment that starts with the line "<!-- go" and ends
// with the line "-->". It counts as a block.
//
// # Files
//
// A block whose language is followed by a name, as in "xml people.xml", is also a file in the
// directory where the page's program runs.
//
// # Output
//
// An "output" block is what the last "go" block before it must print, white space at the very start
// and end aside. In it, "…" stands for any text.
//
// # Tests
//
// Functions named TestXxx are run as tests and must pass. If their block has an output, it shows a
// failure: they must fail, and their log must contain the output, indentation aside.
package doctest
