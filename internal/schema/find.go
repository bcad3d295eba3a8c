package schema

import (
	"os"
	"path"
	"path/filepath"
)

// notFound is the error for a document that is not to be had, as against a faulty one.
type notFound struct{ error }

// find returns the root of the document that s refers to by a location, a namespace or both.
func (l *loader) find(s *source, location, space string) (*source, error) {
	file, isLocal := l.catalog.lookup(location)
	if !isLocal && location != "" {
		file, isLocal = locate(s.at.File, location)
	}
	var unreadable error
	if isLocal {
		root, err := l.read(file)
		if _, isPath := err.(*os.PathError); !isPath {
			return root, located(s, err)
		}
		unreadable = err
	}
	if root := l.standIn(s, location, space); root != nil {
		return root, nil
	}
	if file, ok := l.catalog.lookup(space); ok {
		root, err := l.read(file)
		return root, located(s, err)
	}
	const remedy = "give a copy as a further INPUT, or map it to one in a -catalog"
	switch {
	case unreadable != nil:
		return nil, notFound{s.at.Errorf("%v", unreadable)}
	case location == "":
		return nil, notFound{s.at.Errorf("the schema of the namespace %q has no location: %s", space, remedy)}
	}
	return nil, notFound{s.at.Errorf("%s is remote, and nothing is fetched: %s", location, remedy)}
}

// located adds the position of the reference s to an error in what it refers to.
func located(s *source, err error) error {
	if err == nil {
		return nil
	}
	return s.at.Errorf("%v", err)
}

// standIn returns the given file that takes the place of a location: by its namespace for an
// import, and otherwise by its name.
func (l *loader) standIn(s *source, location, space string) *source {
	var found *source
	for _, root := range l.inputs {
		sameName := filepath.Base(root.at.File) == path.Base(location)
		sameSpace := s.name.Local == "import" && root.attr("targetNamespace") == space
		switch {
		case root.at.File == s.at.File:
		case sameName && (sameSpace || s.name.Local != "import"):
			return root
		case sameSpace && found == nil:
			found = root
		}
	}
	return found
}
