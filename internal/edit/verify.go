package edit

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/snapshot"
)

// verify fails unless the output reads as the value.
func (e *editor) verify(out []byte) {
	o := e.options.Read
	o.OnUnknown = nil
	got := e.program.Type.New()
	err := decode.Decode(newScanner(out, &o), e.program, got, false, &o)
	switch {
	case err == nil:
		v := verifier{options: &e.options, visited: make(map[[2]unsafe.Pointer]bool), programs: make(map[*shape.Node]*plan.Program)}
		if d := v.compare(e.description, e.Value, got); d != nil {
			slices.Reverse(d.path)
			e.failf(e.doc.AroundChanges(), "%s%s %s", e.program.Type.Reflect, strings.Join(d.path, ""), d.problem)
		}
	case err.Kind == fault.External:
		e.doc.Fail(e.doc.Root, fault.Wrap(fault.External, err.Cause))
	default:
		refusal := fault.New(fault.Value, "the changed document would not read back: %s: %s", err.Path, err.Message)
		refusal.Cause = err.Cause
		e.doc.Fail(e.doc.AroundChanges(), refusal)
	}
}

// difference is where a value would not read back.
type difference struct {
	// path leads there, innermost step first.
	path    []string
	problem string
}

func (d *difference) in(format string, step any) *difference {
	if d != nil && len(d.path) < 2*fault.PathEnds {
		d.path = append(d.path, fmt.Sprintf(format, step))
	}
	return d
}

// verifier compares the value with what the output reads as. It allows for the parts that only
// reading fills in, and for several ways to hold what is written in one.
type verifier struct {
	options  *Options
	equal    snapshot.Comparer
	visited  map[[2]unsafe.Pointer]bool
	programs map[*shape.Node]*plan.Program
	// converts counts the Converts around the values, which may fill in fields that are not described.
	converts int
}

func (v *verifier) compare(n *shape.Node, want, got unsafe.Pointer) *difference {
	if n.Kind != shape.Ref && v.equal.Equal(n.Type, want, got) {
		return nil
	}
	switch n.Kind {
	case shape.Struct, shape.Sequence:
		return v.record(n, want, got)
	case shape.Many, shape.List:
		return v.list(n, valuesOf(n.Inner.Type, want), valuesOf(n.Inner.Type, got))
	case shape.Map:
		return v.entries(n, want, got)
	case shape.Optional, shape.Nillable, shape.Ptr, shape.Ref:
		return v.pointer(n, want, got)
	case shape.Convert, shape.As:
		return v.converted(n, want, got)
	case shape.OneOf:
		return v.alternatives(n, want, got)
	}
	if n.Inner != nil {
		return v.compare(n.Inner, want, got)
	}
	if v.isAlike(n, want, got) || v.options.Write.Replacement != nil && v.writesAlike(n, want, got) {
		return nil
	}
	return differs(n.Type, want, got)
}

func differs(t *shape.Type, want, got unsafe.Pointer) *difference {
	return &difference{problem: fmt.Sprintf("is %s, but would read back as %s", show(t.ValueAt(want)), show(t.ValueAt(got)))}
}

func show(v reflect.Value) string {
	switch k := v.Kind(); {
	case k == reflect.String:
		return fault.Quote(v.String())
	case k <= reflect.Complex128 || v.Type() == reflect.TypeFor[time.Time]() || v.Type() == reflect.TypeFor[xml.Name]():
		return fmt.Sprint(v)
	case k == reflect.Slice || k == reflect.Map:
		return fmt.Sprintf("%d items", v.Len())
	case (k == reflect.Pointer || k == reflect.Interface) && v.IsNil():
		return "nil"
	case k == reflect.Interface:
		return "a " + v.Elem().Type().String()
	}
	return "some " + v.Type().String()
}

func (v *verifier) record(n *shape.Node, want, got unsafe.Pointer) *difference {
	// With the described fields made equal, any difference is in the others.
	rest := n.Type.Clone(want, 1)
	for _, f := range flatFields(nil, n, 0) {
		t := f.Node.Type
		if d := v.compare(f.Node, unsafe.Add(want, f.Offset), unsafe.Add(got, f.Offset)); d != nil {
			return d.in("%s", strings.TrimPrefix(shape.FieldName(n.Type.Reflect, f.Offset, t.Reflect), n.Type.Reflect.String()))
		}
		t.Copy(unsafe.Add(rest, f.Offset), unsafe.Add(got, f.Offset), 1)
	}
	if v.converts > 0 || new(snapshot.Comparer).Equal(n.Type, rest, got) {
		return nil
	}
	return &difference{path: []string{firstUnequal(n.Type.Reflect, rest, got)}, problem: "is not in the description, so its value would be lost"}
}

// flatFields appends the fields of a record. Those that are records themselves give their own,
// as several may share one struct.
func flatFields(all []shape.Field, record *shape.Node, base uintptr) []shape.Field {
	for _, f := range record.Fields {
		inner := f.Node
		for inner.Inner != nil && inner.Inner.Type == inner.Type && inner.Kind != shape.Convert && inner.Kind != shape.Recursive {
			inner = inner.Inner
		}
		if inner.Kind == shape.Struct || inner.Kind == shape.Sequence {
			all = flatFields(all, inner, base+f.Offset)
		} else if f.Node.Type.Size > 0 {
			all = append(all, shape.Field{Node: f.Node, Offset: base + f.Offset})
		}
	}
	return all
}

// firstUnequal returns the selector of the first field in which two structs differ.
func firstUnequal(t reflect.Type, a, b unsafe.Pointer) string {
	for i := 0; t.Kind() == reflect.Struct && t != reflect.TypeFor[time.Time]() && i < t.NumField(); i++ {
		f := t.Field(i)
		if f.Type.Size() == 0 {
			continue
		}
		p, q := unsafe.Add(a, f.Offset), unsafe.Add(b, f.Offset)
		if !new(snapshot.Comparer).Equal(shape.TypeFor(f.Type), p, q) {
			return "." + f.Name + firstUnequal(f.Type, p, q)
		}
	}
	return ""
}

func countDiffers(want, got int) *difference {
	return &difference{problem: fmt.Sprintf("has %d items, but would read back with %d", want, got)}
}

func (v *verifier) list(n *shape.Node, want, got []unsafe.Pointer) *difference {
	if len(want) != len(got) {
		return countDiffers(len(want), len(got))
	}
	for i := range want {
		if d := v.compare(n.Inner, want[i], got[i]); d != nil {
			return d.in("[%d]", i)
		}
	}
	return nil
}

func (v *verifier) entries(n *shape.Node, want, got unsafe.Pointer) *difference {
	wanted, found := entriesOf(n, want), entriesOf(n, got)
	order := shape.Ordering(n.Type.Reflect.Key())
	slices.SortFunc(wanted, order)
	slices.SortFunc(found, order)
	if len(wanted) != len(found) {
		return countDiffers(len(wanted), len(found))
	}
	for i, entry := range wanted {
		if d := v.compare(n.Inner, entry, found[i]); d != nil {
			return d.in("[%s]", show(shape.TypeFor(n.Type.Reflect.Key()).ValueAt(entry)))
		}
	}
	return nil
}

func (v *verifier) pointer(n *shape.Node, want, got unsafe.Pointer) *difference {
	targets := [2]unsafe.Pointer{*(*unsafe.Pointer)(want), *(*unsafe.Pointer)(got)}
	switch {
	case targets[0] == targets[1] || v.visited[targets]:
		return nil
	case targets[0] == nil || targets[1] == nil:
		return differs(n.Type, want, got)
	case n.Kind == shape.Ref:
		v.visited[targets] = true
	}
	return v.compare(n.Inner, targets[0], targets[1])
}

func (v *verifier) converted(n *shape.Node, want, got unsafe.Pointer) *difference {
	wanted, _ := convertBack(n, want)
	found, _ := convertBack(n, got)
	if wanted == nil || found == nil {
		return differs(n.Type, want, got)
	}
	if n.Kind == shape.Convert {
		v.converts++
		defer func() { v.converts-- }()
	}
	return v.compare(n.Inner, wanted, found)
}

// alternatives compares by the first alternative that takes the value.
func (v *verifier) alternatives(n *shape.Node, want, got unsafe.Pointer) *difference {
	for _, f := range n.Fields {
		if takes(f.Node, want) {
			return v.compare(f.Node, want, got)
		}
	}
	return differs(n.Type, want, got)
}

// takes reports whether the wrappers at the top of an alternative let a value through.
func takes(n *shape.Node, value unsafe.Pointer) bool {
	var err error
	switch k := n.Kind; {
	case k == shape.OneOf:
		return slices.ContainsFunc(n.Fields, func(f shape.Field) bool { return takes(f.Node, value) })
	case k == shape.Convert || k == shape.As:
		value, err = convertBack(n, value)
	case k == shape.Check:
		err = n.Rule(value)
	case k == shape.Ptr:
		value = *(*unsafe.Pointer)(value)
	case n.Inner == nil || n.Inner.Type != n.Type || k == shape.Recursive:
		return true
	}
	return err == nil && value != nil && takes(n.Inner, value)
}

// isAlike compares two unequal values of a Node that has no others inside.
func (v *verifier) isAlike(n *shape.Node, want, got unsafe.Pointer) bool {
	switch n.Kind {
	case shape.Source, shape.Order, shape.Ignore:
		return true
	case shape.Declaration:
		return *(*string)(want) == "" || *(*string)(got) == ""
	case shape.FullName:
		given, read := *(*xml.Name)(want), *(*xml.Name)(got)
		return given.Local == "" || given.Local == read.Local && given.Space == ""
	case shape.OtherAttrs:
		return slices.Equal(withoutDeclarations(want), withoutDeclarations(got))
	case shape.InnerXML:
		return bareMarkup(*(*string)(want)) == bareMarkup(*(*string)(got))
	case shape.Tree:
		return v.options.SameTree(want, got)
	case shape.Custom:
		return v.writesAlike(n, want, got)
	case shape.Atomic:
		if n.Type.Reflect == reflect.TypeFor[time.Time]() {
			return (*time.Time)(want).Equal(*(*time.Time)(got))
		}
		k := n.Type.Reflect.Kind()
		return k > reflect.Complex128 && k != reflect.String && v.writesAlike(n, want, got)
	default:
		return false
	}
}

func withoutDeclarations(attrs unsafe.Pointer) []xml.Attr {
	return slices.DeleteFunc(slices.Clone(*(*[]xml.Attr)(attrs)), func(a xml.Attr) bool {
		_, declares := markup.Declared(a.Name)
		return declares
	})
}

var declaration = regexp.MustCompile(`\s+xmlns(:[^\s=]+)?\s*=\s*("[^"]*"|'[^']*')`)

// bareMarkup leaves out what depends on where markup stands: declarations and line ends.
func bareMarkup(text string) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(declaration.ReplaceAllString(text, ""))
}

// writesAlike reports whether two values are written the same.
func (v *verifier) writesAlike(n *shape.Node, a, b unsafe.Pointer) bool {
	p := v.programs[n]
	if p == nil {
		name := "_"
		if n.Kind == shape.Tree {
			name = plan.Wildcard
		}
		var err *fault.Error
		p, err = plan.Compile(&shape.Node{Kind: shape.Child, Type: n.Type, Name: name, Inner: n})
		if err != nil {
			return false
		}
		v.programs[n] = p
	}
	o := v.options.Write
	o.Lenient, o.Fragment = true, true
	first, err := encode.Encode(nil, nil, p, a, &o)
	second, again := encode.Encode(nil, nil, p, b, &o)
	return err == nil && again == nil && bytes.Equal(first, second)
}
