package plan_test

import (
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

type pair struct{ A, B int }

func describe(swap bool, a x.Decoder[int]) x.Decoder[pair] {
	return x.Child("r", x.Struct(func(p *pair) x.Fields {
		first, second := &p.A, &p.B
		if swap {
			first, second = second, first
		}
		return x.Fields{x.Attr("a", a).Into(first), x.Attr("b", x.Int).Into(second)}
	}))
}

func TestOnlyEqualDescriptionsShareAPlan(t *testing.T) {
	base := func() x.Decoder[pair] { return describe(false, x.Int) }
	for name, c := range map[string]struct {
		first, second x.Decoder[pair]
		shared        bool
	}{
		"built twice":      {base(), base(), true},
		"other fields":     {base(), describe(true, x.Int), false},
		"other defaults":   {describe(false, x.Int.Default(1)), describe(false, x.Int.Default(2)), false},
		"other namespaces": {base().Namespace("", "urn:a"), base().Namespace("", "urn:b"), false},
		"other aliases":    {base().Namespace("", "urn:a"), base().Namespace("", "urn:a", "urn:b"), false},
	} {
		first, err := plan.For(shape.Of(c.first), false)
		second, secondErr := plan.For(shape.Of(c.second), false)
		if err != nil || secondErr != nil || (first == second) != c.shared {
			t.Errorf("%s: shared is %t, want %t; errors %v, %v", name, first == second, c.shared, err, secondErr)
		}
	}
}
