// Package corpus supplies the documents that are measured: real ones from the
// directory that X_CORPUS names, or else generated ones of the same kinds.
package corpus

import (
	"fmt"
	"os"
	"path/filepath"
)

// Dir returns the directory of real documents, or "" if there is none.
func Dir() string { return os.Getenv("X_CORPUS") }

// Load returns the document of a kind, such as "osm": the real one, or a
// generated one if Dir is empty. The kind "wide" is always generated.
func Load(kind string) ([]byte, error) {
	switch {
	case Dir() == "" || kind == "wide":
		return Generate(kind)
	case kind == "s3-list":
		kind = filepath.Join("small", kind)
	}
	doc, err := os.ReadFile(filepath.Join(Dir(), kind+".xml"))
	if err != nil {
		return nil, fmt.Errorf("X_CORPUS: %w", err)
	}
	return doc, nil
}
