package derive

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/scan"
)

// mode is the part of an element that a field takes.
type mode string

const (
	asChild    mode = ""
	asAttr     mode = "attr"
	asText     mode = "chardata"
	asCDATA    mode = "cdata"
	asSource   mode = "innerxml"
	asComments mode = "comment"
	asAnyChild mode = "any"
	asAnyAttr  mode = "any,attr"
)

const xmlName = "XMLName"

// tag is what a field's xml and x tags say.
type tag struct {
	mode mode
	// name may have a prefix. parents are the wrappers of "a>b>name".
	space, name string
	parents     []string
	// tagged is whether there is an xml tag at all.
	tagged, omitEmpty, required bool
}

// isLeftOut reports whether a field is tagged "-". With options, that is a name to encoding/xml,
// but one that no document can have.
func isLeftOut(f reflect.StructField) bool {
	name, _, _ := strings.Cut(f.Tag.Get("xml"), ",")
	return name == "-"
}

// parseTag reads a field's tags. The name stays empty if they give none.
func parseTag(f reflect.StructField) (tag, error) {
	text := f.Tag.Get("xml")
	t := tag{tagged: text != "", required: f.Tag.Get("x") == "required"}
	option := f.Tag.Get("x")
	if option != "" && !t.required {
		return t, fmt.Errorf(`the tag x:%q is unknown; there is only x:"required"`, option)
	}
	if err := t.parse(text, f.Name); err != nil {
		return t, fmt.Errorf("the tag xml:%q %w", text, err)
	}
	return t, nil
}

func (t *tag) parse(text, field string) error {
	if space, rest, found := strings.Cut(text, " "); found {
		t.space, text = space, rest
	}
	path, options, _ := strings.Cut(text, ",")
	// Like encoding/xml, this ignores the options that it does not know.
	flags := strings.Split(options, ",")
	var modes []string
	for _, m := range []mode{asAnyChild, asAttr, asText, asCDATA, asSource, asComments} {
		if slices.Contains(flags, string(m)) {
			modes = append(modes, string(m))
		}
	}
	t.mode, t.omitEmpty = mode(strings.Join(modes, ",")), slices.Contains(flags, "omitempty")
	steps := strings.Split(path, ">")
	if len(steps) > 1 && steps[0] == "" {
		steps[0] = field
	}
	t.parents, t.name = steps[:len(steps)-1], steps[len(steps)-1]

	switch {
	case len(modes) > 1 && t.mode != asAnyAttr:
		return errors.New("has options that exclude each other")
	case field == xmlName && (t.mode != asChild || len(steps) > 1):
		return errors.New("can only be a name, with or without a namespace")
	case path != "" && t.mode != asChild && t.mode != asAttr:
		return fmt.Errorf("cannot have both a name and the option %s", t.mode)
	case t.omitEmpty && !slices.Contains([]mode{asChild, asAttr, asAnyChild, asAnyAttr}, t.mode):
		return fmt.Errorf("cannot have both omitempty and %s", t.mode)
	case path == "" && t.space != "":
		return errors.New("has a namespace but no name")
	case len(steps) > 1 && t.mode == asAttr:
		return errors.New("cannot lead through elements to an attribute")
	}
	if i := slices.IndexFunc(steps, func(step string) bool { return !isName(step) }); i >= 0 && path != "" {
		return fmt.Errorf("has %q, which is not an XML name", steps[i])
	}
	return nil
}

func isName(name string) bool {
	prefix, local, prefixed := strings.Cut(name, ":")
	return scan.IsLocalName(prefix) && (!prefixed || scan.IsLocalName(local))
}

func localPart(name string) string { return name[strings.IndexByte(name, ':')+1:] }

// pattern spells the tag's name as a description would.
func (t *tag) pattern() string {
	switch {
	case t.space == "xml":
		return "xml:" + localPart(t.name)
	case t.space != "":
		return "{" + t.space + "}" + localPart(t.name)
	case t.tagged:
		return inAnySpace(t.name)
	}
	return t.name
}

// inAnySpace returns the pattern for a name that a tag gives without a namespace.
func inAnySpace(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return "{*}" + name
}

// declares returns the prefix of an attribute that is a namespace declaration.
func (t *tag) declares() (prefix string, ok bool) {
	switch {
	case t.mode != asAttr:
		return "", false
	case t.space == "xmlns":
		return t.name, true
	case t.name == "xmlns":
		return "", true
	}
	return strings.CutPrefix(t.name, "xmlns:")
}

// isPrefixedAttr reports whether the tag spells an attribute with a prefix, and is no declaration.
func (t *tag) isPrefixedAttr() bool {
	_, declares := t.declares()
	return t.mode == asAttr && !declares && strings.Contains(t.name, ":")
}

// clashes reports whether two fields want the same name, by the rule of encoding/xml.
func (t *tag) clashes(u *tag) bool {
	if t.mode != u.mode || t.space != "" && u.space != "" && t.space != u.space {
		return false
	}
	a, b := append(slices.Clip(t.parents), t.name), append(slices.Clip(u.parents), u.name)
	shared := min(len(a), len(b))
	return slices.Equal(a[:shared], b[:shared]) && (len(a) != len(b) || t.space == u.space)
}

// nameTag returns the tag of the XMLName that a struct has or embeds, if it gives a name.
func nameTag(t reflect.Type) (tag, bool) {
	t = pointee(t)
	if t.Kind() != reflect.Struct {
		return tag{}, false
	}
	f, found := t.FieldByName(xmlName)
	if !found || f.Tag.Get("xml") == "-" {
		return tag{}, false
	}
	parsed, err := parseTag(f)
	return parsed, err == nil && parsed.name != ""
}
