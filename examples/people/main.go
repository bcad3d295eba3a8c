// People reads a document into typed records and writes it back, with one description.
//
//	go run ./examples/people [FILE]
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
)

// Person is a <person>.
type Person struct {
	ID   int
	Name string
	Job  *Job
	Tags []string
}

// Job is a <job>: an attribute and text.
type Job struct {
	Since int
	Title string
}

var job = x.Struct(func(j *Job) x.Fields {
	return x.Fields{
		x.Attr("since", x.Int).Into(&j.Since),
		x.String.Into(&j.Title),
	}
})

var person = x.Child("person", x.Struct(func(p *Person) x.Fields {
	return x.Fields{
		x.Attr("id", x.Int).Into(&p.ID),
		x.Child("name", x.String).Into(&p.Name),
		x.Optional(x.Child("job", job)).Into(&p.Job),
		x.Many(x.Child("tag", x.String)).Into(&p.Tags),
	}
}))

var people = x.Child("people", x.Many(person))

func run(w *bytes.Buffer, r io.Reader) error {
	all, err := people.Decode(r)
	if err != nil {
		return err
	}
	for _, p := range all {
		fmt.Fprintf(w, "%d: %s, job %v, tags %q\n", p.ID, p.Name, p.Job, p.Tags)
	}
	if err := people.Encode(w, all, x.Indent("  ")); err != nil {
		return err
	}
	return w.WriteByte('\n')
}

//go:embed people.xml
var sample string

func main() { cli.Main(run, sample) }
