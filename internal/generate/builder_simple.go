package generate

import (
	"errors"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/structure"
	"github.com/xmlcomb/x/xsd"
)

// carrier lets one instance of each generic function of package xsd serve all types: they go by the Node's.
type carrier = x.Decoder[string]

func carry(n *shape.Node) carrier { return shape.DecoderOf[carrier](*n) }

// simpleNode builds what the variable of s holds.
func (b *builder) simpleNode(s *simple) *shape.Node {
	if s.source.Builtin {
		return structure.Builtins()[s.source.Name.Local]
	}
	if b.nodes[s] != nil {
		return b.nodes[s]
	}
	switch {
	case s.item != nil:
		b.nodes[s] = shape.Of(x.List(carry(b.simpleNode(s.item))))
	case s.members != nil:
		members := make([]carrier, len(s.members))
		for i, member := range s.members {
			members[i] = carry(b.simpleNode(member))
			if member.decoded != "string" {
				members[i] = xsd.Lexical(members[i])
			}
		}
		b.nodes[s] = shape.Of(members[0])
		if len(members) > 1 {
			b.nodes[s] = shape.Of(x.OneOf(members...))
		}
	default:
		b.nodes[s] = restrict(b.simpleNode(s.base), s.facets)
	}
	return b.nodes[s]
}

func restrict(base *shape.Node, calls []facet) *shape.Node {
	facets := make([]xsd.Facet, len(calls))
	for i, f := range calls {
		if function := countFacets[f.function]; function != nil {
			facets[i] = function(f.count)
		} else if function := textFacets[f.function]; function != nil {
			facets[i] = function(f.texts[0])
		} else {
			facets[i] = listFacets[f.function](f.texts...)
		}
	}
	return shape.Of(xsd.Restrict(carry(base), facets...))
}

// verifySimpleTypes returns the first fault in a simple type, at the facet to blame if one is.
func (b *builder) verifySimpleTypes() error {
	for _, s := range b.simples {
		err := faultIn(b.simpleNode(s))
		if err == nil {
			continue
		}
		for _, f := range s.facets {
			if own := faultIn(restrict(b.simpleNode(s.base), []facet{f})); own != nil {
				return f.at.Errorf("%v", own)
			}
		}
		return s.source.At.Errorf("%v", err)
	}
	return nil
}

// faultIn returns what is wrong with a scalar, if anything is.
func faultIn(n *shape.Node) error { return errors.Unwrap(x.Attr("a", carry(n)).Err()) }
