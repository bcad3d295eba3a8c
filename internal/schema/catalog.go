package schema

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"
)

const catalogSpace = "urn:oasis:names:tc:entity:xmlns:xml:catalog"

// catalog is the entries of an OASIS XML catalog and of those that it names.
type catalog struct {
	exact, prefixes, suffixes []entry
	files                     []string
}

// entry maps what matches its key to a target, which is relative to base.
type entry struct{ key, base, target string }

func (c *catalog) load(file string, read func(string) ([]byte, error)) error {
	if slices.Contains(c.files, file) {
		return nil
	}
	c.files = append(c.files, file)
	data, err := read(file)
	if err != nil {
		return err
	}
	root, err := parse(file, data)
	if err != nil {
		return err
	}
	if root.name.Space != catalogSpace || root.name.Local != "catalog" {
		return root.at.Errorf("<%s> is not an OASIS catalog, whose root is {%s}catalog", root.name.Local, catalogSpace)
	}
	var next []*source
	c.add(root, file, &next)
	for _, s := range next {
		path, isLocal := locate(baseOf(s, file), s.attr("catalog"))
		if !isLocal {
			continue
		}
		if err := c.load(path, read); err != nil {
			return s.at.Errorf("%v", err)
		}
	}
	return nil
}

func (c *catalog) add(s *source, file string, next *[]*source) {
	to := func(list *[]entry, key, target string) {
		*list = append(*list, entry{s.attr(key), baseOf(s, file), s.attr(target)})
	}
	switch s.name.Local {
	case "uri":
		to(&c.exact, "name", "uri")
	case "system":
		to(&c.exact, "systemId", "uri")
	case "public":
		to(&c.exact, "publicId", "uri")
	case "rewriteURI":
		to(&c.prefixes, "uriStartString", "rewritePrefix")
	case "rewriteSystem":
		to(&c.prefixes, "systemIdStartString", "rewritePrefix")
	case "uriSuffix":
		to(&c.suffixes, "uriSuffix", "uri")
	case "systemSuffix":
		to(&c.suffixes, "systemIdSuffix", "uri")
	case "nextCatalog", "delegateURI", "delegateSystem", "delegatePublic":
		*next = append(*next, s)
	}
	for _, child := range s.children {
		c.add(child, file, next)
	}
}

// baseOf returns the path against which the references in s are resolved, after any xml:base.
func baseOf(s *source, file string) string {
	if s == nil {
		return file
	}
	base := baseOf(s.parent, file)
	own, ok := s.lookupIn(XMLSpace, "base")
	if !ok {
		return base
	}
	if strings.HasSuffix(own, "/") {
		own += "_" // stands for the file name, which resolving drops
	}
	path, _ := locate(base, own)
	return path
}

// lookup returns the local file for a location or a namespace.
func (c *catalog) lookup(id string) (string, bool) {
	if id == "" {
		return "", false
	}
	for _, e := range c.exact {
		if e.key == id {
			return locate(e.base, e.target)
		}
	}
	if e := longest(c.prefixes, id, strings.HasPrefix); e != nil {
		return locate(e.base, e.target+id[len(e.key):])
	}
	if e := longest(c.suffixes, id, strings.HasSuffix); e != nil {
		return locate(e.base, e.target)
	}
	return "", false
}

func longest(entries []entry, id string, matches func(id, key string) bool) *entry {
	var best *entry
	for i, e := range entries {
		if matches(id, e.key) && (best == nil || len(e.key) > len(best.key)) {
			best = &entries[i]
		}
	}
	return best
}

// locate returns the path that a URI reference in the given file means. It reports false for a remote one.
func locate(file, reference string) (string, bool) {
	path := strings.ReplaceAll(reference, `\`, "/")
	u, err := url.Parse(path)
	switch {
	case err != nil:
		if strings.Contains(path, "://") {
			return "", false
		}
	case u.Scheme == "file":
		path = u.Path + u.Opaque
		if filepath.VolumeName(strings.TrimPrefix(path, "/")) != "" {
			path = strings.TrimPrefix(path, "/")
		}
	case len(u.Scheme) > 1 || u.Host != "": // one letter is a Windows drive
		return "", false
	case u.Scheme == "" && u.RawQuery == "":
		path = u.Path
	}
	path = filepath.FromSlash(path)
	if filepath.IsAbs(path) {
		return filepath.Clean(path), true
	}
	return filepath.Join(filepath.Dir(file), path), true
}
