package plan_test

import (
	"errors"
	"testing"

	"github.com/xmlcomb/x"
)

func TestWrapperInTwoPlacesOfASequenceCannotHaveText(t *testing.T) {
	type record struct{ First, Between, Last string }
	describe := func(first x.Decoder[string]) x.Decoder[record] {
		return x.Child("r", x.Sequence(func(r *record) x.Fields {
			return x.Fields{
				x.Path("w", first).Into(&r.First),
				x.Child("b", x.String).Into(&r.Between),
				x.Path("w", x.Child("c", x.String)).Into(&r.Last),
			}
		}))
	}
	if err := describe(x.String).Err(); !errors.Is(err, x.ErrDefinition) {
		t.Errorf("with text: got %v, want ErrDefinition", err)
	}
	const want = `<r><w><a>1</a></w><b>2</b><w><c>3</c></w></r>`
	if got, err := describe(x.Child("a", x.String)).Append(nil, record{"1", "2", "3"}); err != nil || string(got) != want {
		t.Errorf("with a child: got %s, %v; want %s", got, err, want)
	}
}
