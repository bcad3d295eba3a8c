// Pom sets the version of one dependency in a Maven pom.xml, and leaves every other byte as it is.
// A version that is a ${property} is changed where the property is defined.
// With no arguments it shows an edit of a sample.
//
//	go run ./examples/pom
//	go run ./examples/pom pom.xml org.slf4j:slf4j-api 2.0.17
package main

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/xmlcomb/x"
)

// Project is the little that this program needs to know of a pom.
type Project struct {
	Properties            map[string]string
	Managed, Dependencies []Dependency
}

// Dependency is a library that the project uses. It has no Version if it inherits one.
type Dependency struct{ GroupID, ArtifactID, Version string }

var dependency = x.Child("dependency", x.Struct(func(d *Dependency) x.Fields {
	return x.Fields{
		x.Child("groupId", x.Trimmed).Into(&d.GroupID),
		x.Child("artifactId", x.Trimmed).Into(&d.ArtifactID),
		x.Child("version", x.Trimmed).OrZero().Into(&d.Version),
	}
}))

var project = x.Child("project", x.Struct(func(p *Project) x.Fields {
	return x.Fields{
		x.Path("properties", x.Map("*", x.Name, x.Trimmed)).Into(&p.Properties),
		x.Path("dependencyManagement/dependencies", x.Many(dependency)).Into(&p.Managed),
		x.Path("dependencies", x.Many(dependency)).Into(&p.Dependencies),
	}
}))

// bump returns the change that gives a version to the dependency named as "group:artifact".
func bump(name, version string) func(*Project) error {
	return func(p *Project) error {
		isNamed := func(d Dependency) bool { return d.GroupID+":"+d.ArtifactID == name }
		isManaged := slices.ContainsFunc(p.Managed, isNamed)
		if !isManaged && !slices.ContainsFunc(p.Dependencies, isNamed) {
			return errors.New("there is no dependency " + name)
		}
		for _, list := range [][]Dependency{p.Managed, p.Dependencies} {
			for i, d := range list {
				if isNamed(d) && (d.Version != "" || !isManaged) {
					p.setVersion(&list[i], version)
				}
			}
		}
		return nil
	}
}

func (p *Project) setVersion(d *Dependency, version string) {
	property := strings.TrimSuffix(strings.TrimPrefix(d.Version, "${"), "}")
	if _, isDefined := p.Properties[property]; isDefined && d.Version == "${"+property+"}" {
		p.Properties[property] = version
	} else {
		d.Version = version
	}
}

//go:embed pom.xml
var sample []byte

func run(args []string) error {
	if len(args) == 3 {
		return x.EditFile(project, args[0], bump(args[1], args[2]))
	}
	if len(args) > 0 {
		return errors.New("usage: pom FILE GROUP:ARTIFACT VERSION")
	}
	edited, err := x.Edit(project, sample, bump("org.slf4j:slf4j-api", "2.0.17"))
	if err != nil {
		return err
	}
	_, err = os.Stdout.Write(edited)
	return err
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
