package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xmlcomb/x/examples/internal/exampletest"
	"github.com/xmlcomb/x/xtest"
)

func TestBump(t *testing.T) {
	for _, c := range []struct{ name, old, want string }{
		{"org.slf4j:slf4j-api", ">2.0.9<", ">9.9<"},
		{"org.junit.jupiter:junit-jupiter", ">5.10.0<", ">9.9<"},
		{"org.postgresql:postgresql", "postgresql</artifactId>\n", "postgresql</artifactId>\n            <version>9.9</version>\n"},
	} {
		path := filepath.Join(t.TempDir(), "pom.xml")
		if err := os.WriteFile(path, sample, 0o600); err != nil {
			t.Fatal(err)
		}
		if err := run([]string{path, c.name, "9.9"}); err != nil {
			t.Fatal(err)
		}
		exampletest.Equal(t, exampletest.File(t, path), strings.Replace(string(sample), c.old, c.want, 1))
	}
}

func TestUnknownDependency(t *testing.T) {
	err := run([]string{"pom.xml", "a:b", "1"})
	if err == nil || !strings.Contains(err.Error(), "no dependency a:b") {
		t.Errorf("got %v", err)
	}
}

func TestLawsOfEditing(t *testing.T) { xtest.Edits(t, project) }
