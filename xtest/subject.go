package xtest

import (
	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// subject is a description, made into that of a document.
type subject[T any] struct {
	d       x.Decoder[T]
	program *plan.Program
	// form is Fragment if there may be any number of roots.
	form x.Option
	// takesAll is whether the given description took all the content of its element.
	takesAll bool
	err      error
}

func subjectAsIs[T any](d x.Decoder[T]) subject[T] {
	s := subject[T]{d: d, err: d.Err()}
	if s.err == nil {
		s.program, _ = plan.Compile(shape.Of(d))
	}
	return s
}

func newSubject[T any](d x.Decoder[T]) subject[T] {
	s := subjectAsIs(d)
	if s.err != nil {
		return s
	}
	root, isInside, takesAll := "root", s.program.Root.Variants != nil, false
	for _, b := range s.program.Root.Bodies() {
		sc := &b.Scope
		isInside = isInside || sc.ReadsText() || sc.Texts != nil || len(sc.Attrs.All)+len(sc.Extras) > 0 || len(b.Block.Items) == 0
		takesAll = takesAll || sc.Whole != nil
		if sc.Namer != nil {
			root = plan.Wildcard
		}
	}
	if isInside {
		s = subjectAsIs(x.Child(root, d))
		s.takesAll = takesAll
	} else if !hasOneRoot(&s.program.Root.Body.Block) {
		s.form = x.Fragment()
	}
	return s
}

func hasOneRoot(b *plan.Block) bool {
	p := b.Items[0].Part
	return len(b.Items) == 1 && (p == nil || p.List == nil && !p.Optional && p.Around == nil)
}

func (s subject[T]) write(v T, opts ...x.Option) ([]byte, error) {
	if s.err != nil {
		return nil, s.err
	}
	return s.d.Append(nil, v, append(opts, s.form)...)
}
