// Package infer writes Go types and descriptions that fit sample documents.
//
// It reads the samples twice, as streams. The first pass decides which elements share a type
// (kinds.go); the second records what the elements of each type hold (observe.go). The source is then
// written from those records alone (fields.go, source.go), in plain combinators that are meant to be edited.
package infer

import (
	"encoding/xml"
	"errors"
	"fmt"
	"go/format"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/xmlcomb/x"
)

// Generate returns the source of a package that reads the files and writes them back whole.
// If there are roots, given as "local" or "{uri}local", only the samples with one of them count.
func Generate(pkg string, roots, files []string) ([]byte, error) {
	files, err := withRoots(files, roots)
	if err != nil {
		return nil, err
	}
	uses := newSurvey()
	for _, file := range files {
		if err := walk(file, uses); err != nil {
			return nil, err
		}
	}
	model := newModel(uses)
	for _, file := range files {
		if err := walk(file, model); err != nil {
			return nil, err
		}
	}
	model.finish()
	source, err := format.Source(write(pkg, model, uses.spaces))
	if err != nil {
		return nil, fmt.Errorf("the source for package %q is not valid Go: %w", pkg, err)
	}
	return source, nil
}

func withRoots(files, roots []string) ([]string, error) {
	if len(files) == 0 {
		return nil, errors.New("there are no samples")
	}
	if len(roots) == 0 {
		return files, nil
	}
	var kept, found []string
	unmet := slices.Clone(roots)
	for _, file := range files {
		name, err := rootOf(file)
		if err != nil {
			return nil, err
		}
		full := "{" + name.Space + "}" + name.Local
		isRoot := func(root string) bool { return root == name.Local || root == full }
		if slices.ContainsFunc(roots, isRoot) {
			kept = append(kept, file)
		}
		unmet = slices.DeleteFunc(unmet, isRoot)
		if spelled := strings.TrimPrefix(full, "{}"); !slices.Contains(found, spelled) {
			found = append(found, spelled)
		}
	}
	if len(unmet) > 0 {
		return nil, fmt.Errorf("no sample has the root %s; they have %s", unmet[0], strings.Join(found, ", "))
	}
	return kept, nil
}

func rootOf(path string) (xml.Name, error) {
	file, err := os.Open(path)
	if err != nil {
		return xml.Name{}, err
	}
	defer file.Close() //nolint:errcheck // only read from
	c := x.NewCursor(file)
	name, _ := c.Peek()
	return name, c.Err()
}

// A visitor is told of the elements of a document, in order.
type visitor interface {
	// start gets the attributes that are not declarations.
	start(name xml.Name, attrs []xml.Attr, in *scope)
	// text gets all the text between two tags at once.
	text(text string, in *scope)
	end(in *scope)
}

func walk(path string, v visitor) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read from
	c := x.NewCursor(file)
	var in *scope
	var text []byte
	flush := func() {
		if len(text) > 0 && in != nil {
			v.text(string(text), in)
		}
		text = text[:0]
	}
	for {
		token, err := c.Token()
		if errors.Is(err, io.EOF) {
			return c.Close()
		}
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
		case xml.StartElement:
			flush()
			var attrs []xml.Attr
			in, attrs = in.enter(token.Attr)
			v.start(token.Name, attrs, in)
		case xml.EndElement:
			flush()
			v.end(in)
			in = in.outer
		}
	}
}
