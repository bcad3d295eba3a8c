package xsd_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
)

func faultIn[T any](describe func(*T) xsd.Part) error {
	return xsd.Document(plain, xsd.Element("r", xsd.Complex(describe))).Err()
}

func itself(v *Folder) xsd.Part { return xsd.One(v, xsd.Complex(itself)) }

func itselfAsGroup(v *Folder) xsd.Part {
	return xsd.Repeated(&v.Folders, xsd.Complex(itselfAsGroup), 0, 1)
}

func TestFaultyStructures(t *testing.T) {
	text := xsd.Simple(xsd.StringType)
	twice := xsd.Document(plain, xsd.Element("r", xsd.Complex(func(v *[2]string) xsd.Part {
		return xsd.Sequence(xsd.One(&v[0], xsd.Element("a", text)), xsd.One(&v[1], xsd.Element("a", xsd.Simple(xsd.TokenType))))
	})))
	for want, err := range map[string]error{
		"needs a Schema and a Type":         xsd.Document(nil, text).Err(),
		"before it has been given a value":  xsd.Document(plain, xsd.Element("r", xsd.Type[int]{})).Err(),
		"int is not defined from string":    xsd.Document(plain, xsd.Element("r", xsd.SimpleAs[int](xsd.StringType))).Err(),
		"xsd.Mapped: a simple type must be": xsd.Document(plain, xsd.Element("r", xsd.Mapped(xsd.StringType, x.Tree))).Err(),
		"one GlobalType with a Complex":     xsd.Document(plain, xsd.Element("r", xsd.Declared[Folder]())).Err(),
		"MayBeNil needs":                    xsd.Document(plain, xsd.MayBeNil(xsd.Element("r", text))).Err(),
		"panics on a blank value":           faultIn[Folder](nil),
		"a zero Part":                       faultIn(func(*Folder) xsd.Part { return xsd.Part{} }),
		"a variable outside it":             faultIn(func(*Folder) xsd.Part { return xsd.One(new(string), text) }),
		"two fields go Into":                faultIn(func(v *Folder) xsd.Part { return xsd.Sequence(xsd.One(&v.Name, text), xsd.One(&v.Name, text)) }),
		"from 2 to 1 items":                 faultIn(func(v *[]string) xsd.Part { return xsd.Repeated(v, xsd.Element("a", text), 2, 1) }),
		"through an Element":                faultIn(itself),
		"must reach itself through a Child": faultIn(itselfAsGroup),
		"has no Case":                       faultIn(func(v *any) xsd.Part { return xsd.Choice(v) }),
		"a struct or a string, not bool":    faultIn(func(v *any) xsd.Part { return xsd.Choice(v, xsd.Case(xsd.Simple(x.Bool))) }),
		"does not implement fmt.Stringer":   faultIn(func(v *fmt.Stringer) xsd.Part { return xsd.Choice(v, xsd.Case(text)) }),
		"has no element file":               xsd.Record[Folder](diskDocument, "file").Err(),
		"is a string, not a int":            xsd.Record[int](diskDocument, "disk/owner").Err(),
		"several elements are named a":      xsd.Record[string](twice, "a").Err(),
	} {
		if !errors.Is(err, x.ErrDefinition) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDocumentIsBuiltOnFirstUse(t *testing.T) {
	calls := 0
	d := xsd.Document(disks, xsd.Element("r", xsd.Complex(func(v *Folder) xsd.Part {
		calls++
		return folderType(v)
	})))
	if calls != 0 || d.Err() != nil || d.Err() != nil || calls != 1 {
		t.Errorf("described %d times, with the error %v", calls, d.Err())
	}
}
