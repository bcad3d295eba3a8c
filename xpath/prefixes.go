package xpath

import (
	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/tree"
)

var fieldsOf = tree.AccessOf[x.Node](shape.Of(x.Tree))

// prefix returns the one that the document gave an element or an attribute.
func (it *item) prefix() string {
	name := it.name()
	switch {
	case name.Space == "":
		return ""
	case name.Space == xmlNamespace:
		return "xml"
	case it.kind == attribute:
		return (*fieldsOf(it.node).Spelling).AttrPrefix(name.Space)
	}
	return (*fieldsOf(it.node).Spelling).OwnPrefix(name.Space)
}

func (it *item) qualifiedName() string {
	if prefix := it.prefix(); prefix != "" {
		return prefix + ":" + it.name().Local
	}
	return it.name().Local
}
