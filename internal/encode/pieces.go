package encode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// Pieces writes single parts of a value, each for a Site in an existing document. It cannot see
// the siblings that a piece will have, so its caller must check that the document reads back.
type Pieces struct {
	Options
	// Prefixes are the program's.
	Prefixes []plan.Binding

	ids    identities
	copies map[*plan.Claim]*plan.Claim
}

// IsOmitted reports whether a value of a part is written by leaving the part out.
func IsOmitted(p *plan.Part, src unsafe.Pointer) bool { return p.Absent != nil && isOmitted(p, src) }

// Define notes that the document holds an object of a Ref, which pieces then only refer to.
func (ps *Pieces) Define(object unsafe.Pointer, t *shape.Type) { ps.ids.add(identity{object, t}) }

// Number returns the number of an object that has been defined or written, or 0.
func (ps *Pieces) Number(object unsafe.Pointer, t *shape.Type) int {
	return ps.ids.of[identity{object, t}]
}

// Object returns the object of a Number.
func (ps *Pieces) Object(number int) unsafe.Pointer { return ps.ids.order[number-1].ptr }

// Child writes one element, without the wrappers of its claim.
func (ps *Pieces) Child(site *emit.Site, indent string, c *plan.Claim, src unsafe.Pointer) ([]byte, *fault.Error) {
	return ps.write(site, indent, func(w *Writer) {
		if w.child(new(frame), ps.alone(c), src, 0) == unfit {
			w.failOn(errUnfit)
		}
	})
}

// Choose returns the index of the first of a part's claims that writes a value as an element.
func (ps *Pieces) Choose(site *emit.Site, claims []*plan.Claim, src unsafe.Pointer) (chosen int, err *fault.Error) {
	defer ps.ids.truncate(len(ps.ids.order))
	_, err = ps.write(site, "", func(w *Writer) {
		result := w.choose(len(claims), claims[0].Part.Trial, func(i int) outcome {
			chosen = i
			if claims[i].Scalar != nil {
				return unfit
			}
			return w.child(new(frame), ps.alone(claims[i]), src, 0)
		})
		if result == unfit {
			w.failOn(errUnfit)
		}
	})
	return chosen, err
}

// Wrapper writes the wrapper of a Path, with nothing in it.
func (ps *Pieces) Wrapper(site *emit.Site, c *plan.Claim) ([]byte, *fault.Error) {
	return ps.write(site, "", func(w *Writer) {
		if c.Name.Local == plan.Wildcard {
			w.Failf(fault.Definition, `a Path through "*" cannot be written`)
			return
		}
		e := emit.Element{Name: w.elementName(&c.Name)}
		_ = w.OK() && w.BeforeChild() && w.start(&e) && w.End(&e)
	})
}

// Part writes an element of the given name that holds only one part, which takes no child.
func (ps *Pieces) Part(site *emit.Site, name emit.Name, p *plan.Part, src unsafe.Pointer) ([]byte, *fault.Error) {
	piece := *p
	piece.Place, piece.Around = plan.Place{Cell: plan.Own}, nil
	block := plan.Block{Scope: new(plan.Scope)}
	switch {
	case p.Kind == plan.AttrPart:
		block.Attrs = []*plan.Part{&piece}
	case p.Kind == plan.TextPart:
		block.Items, block.Scope.Text = []plan.Item{{Part: &piece}}, &piece
	case p.Node.Kind == shape.OtherAttrs:
		block.Attrs, block.Scope.Extras = []*plan.Part{&piece}, []*plan.Part{&piece}
	case p.Node.Kind == shape.Tree && site.Depth > 0:
		block.Attrs, block.Items = []*plan.Part{&piece}, []plan.Item{{Part: &piece}}
	default:
		block.Items = []plan.Item{{Part: &piece}}
	}
	f := &frame{src: src}
	return ps.standIn(site, name, func(w *Writer) { w.gatherDeclarations(f, block.Scope) }, func(w *Writer) bool {
		return w.startOf(f, &block) && w.items(f, &block, false)
	})
}

// Inside writes an element of the given name that has the whole inside of another.
func (ps *Pieces) Inside(site *emit.Site, name emit.Name, e *plan.Element, src unsafe.Pointer) ([]byte, *fault.Error) {
	return ps.standIn(site, name, func(*Writer) {}, func(w *Writer) bool {
		w.Write(&plan.Program{Root: e}, src)
		return w.OK()
	})
}

// standIn writes an element like the one around a site.
func (ps *Pieces) standIn(site *emit.Site, name emit.Name, declare func(*Writer), fill func(*Writer) bool) ([]byte, *fault.Error) {
	outer := *site
	outer.Depth = max(site.Depth-1, 0)
	return ps.write(&outer, "", func(w *Writer) {
		e := emit.Element{Name: name}
		declare(w)
		if !w.BeforeChild() || !w.start(&e) {
			return
		}
		w.RecordAttrs()
		if fill(w) {
			w.End(&e)
		}
	})
}

func (ps *Pieces) write(site *emit.Site, indent string, write func(*Writer)) ([]byte, *fault.Error) {
	o := ps.Options
	o.Site, o.Indent = site, indent
	w := NewWriter(nil, nil, &o)
	for _, b := range ps.Prefixes {
		w.Want(emit.Binding{Prefix: b.Prefix, Space: b.Space})
	}
	w.ids = ps.ids
	w.guest = pieceGuest{ps, w}
	write(w)
	ps.ids = w.ids
	w.next.empty()
	return w.finish()
}

// pieceGuest lets the Guest ask for the objects that the piece in hand has written.
type pieceGuest struct {
	*Pieces
	w *Writer
}

func (g pieceGuest) Respell(w *emit.Writer, n *plan.Name, usual emit.Name) emit.Name {
	return g.Guest.Respell(w, n, usual)
}

func (g pieceGuest) ID(number int, refers bool) string {
	g.ids = g.w.ids
	return g.Guest.ID(number, refers)
}

// alone returns a claim like c that has no rivals, and is in no Sequence.
func (ps *Pieces) alone(c *plan.Claim) *plan.Claim {
	if known := ps.copies[c]; known != nil {
		return known
	}
	part := *c.Part
	part.Sequence = nil
	copied := &plan.Claim{Part: &part, Element: c.Element, Name: c.Name, In: new(plan.Scope), Doubtful: c.Doubtful}
	copied.In.Children.Loose = []*plan.Claim{copied}
	if ps.copies == nil {
		ps.copies = make(map[*plan.Claim]*plan.Claim)
	}
	ps.copies[c] = copied
	return copied
}
