package editing_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/xmlcomb/x"
)

var samples = []string{"", "a", " b\n", "<&>\"'", "]]>", "é日\r", "\n  "}

func sample(r *rand.Rand) string { return samples[r.IntN(len(samples))] }

// changeList removes, adds or moves an item, and reports whether it has removed one.
func changeList[T any](r *rand.Rand, list *[]T, fresh T) (removed bool) {
	l := *list
	i, j := r.IntN(len(l)+1), r.IntN(len(l)+1)
	switch how := r.IntN(3); {
	case how == 0 || i == len(l) || j == len(l):
		*list = slices.Insert(l, i, fresh)
	case how == 1:
		l[i], l[j] = l[j], l[i]
	default:
		*list = slices.Delete(l, i, i+1)
		return true
	}
	return false
}

func elementsOf(all []*x.Node, n *x.Node) []*x.Node {
	all = append(all, n)
	for i := range n.Children {
		if n.Children[i].Name.Local != "" {
			all = elementsOf(all, &n.Children[i])
		}
	}
	return all
}

func changeTree(r *rand.Rand, top *x.Node) (removed bool) {
	all := elementsOf(nil, top)
	switch n, how := all[r.IntN(len(all))], r.IntN(5); {
	case how == 0 && len(n.Attrs) > 0:
		n.Attrs[r.IntN(len(n.Attrs))].Value = sample(r)
	case how == 1 && n.Attr("added") == "":
		changeList(r, &n.Attrs, xml.Attr{Name: xml.Name{Local: "added"}, Value: "1"})
	case how == 2 && n.Children == nil:
		n.Text += sample(r)
	default:
		return changeList(r, &n.Children, x.Node{Name: xml.Name{Space: n.Name.Space, Local: "added"}, Text: sample(r)})
	}
	return false
}

type record struct {
	ID    string
	Text  *string
	Ratio float64
	Words map[string]string
	Pairs []words
	Items []record
}

var anyRecord = x.Child("*", x.Recursive(func(self x.Decoder[record]) x.Decoder[record] {
	return x.Struct(func(r *record) x.Fields {
		return x.Fields{
			x.Attr("id", x.String).OrZero().Into(&r.ID),
			x.Optional(x.Child("t", x.String)).Into(&r.Text),
			x.Path("w/v", x.Attr("n", x.Float64).Default(1)).Into(&r.Ratio),
			x.Path("w", x.Map("e", x.Attr("k", x.String), x.String)).Into(&r.Words),
			x.Many(inTurn(x.Child("k", x.String), word("v"))).Into(&r.Pairs),
			x.Many(x.Child("i", self)).Into(&r.Items),
		}
	})
}))

func changeRecord(r *rand.Rand, v *record) (removed bool) {
	switch r.IntN(8) {
	case 0:
		v.ID = sample(r)
	case 1:
		v.Text = new(sample(r))
	case 2:
		v.Ratio = r.Float64()
	case 3:
		if v.Words == nil {
			v.Words = make(map[string]string)
		}
		v.Words[sample(r)] = sample(r)
	case 4:
		return changeList(r, &v.Pairs, words{sample(r), sample(r)})
	case 5:
		return changeList(r, &v.Items, record{ID: sample(r), Ratio: 1})
	default:
		return len(v.Items) > 0 && changeRecord(r, &v.Items[r.IntN(len(v.Items))])
	}
	return false
}

func sameRecord(a, b record) bool {
	first, _ := x.Child("r", x.Auto[record]()).Append(nil, a, x.ReplaceInvalid("?"))
	second, _ := x.Child("r", x.Auto[record]()).Append(nil, b, x.ReplaceInvalid("?"))
	return reflect.DeepEqual(a, b) || first != nil && bytes.Equal(first, second)
}

func notesIn(doc []byte, opts []x.Option) (notes []string) {
	c := x.NewCursor(bytes.NewReader(doc), opts...)
	defer c.Close() //nolint:errcheck // the document has been read before
	for token, err := c.Token(); err == nil; token, err = c.Token() {
		switch t := token.(type) {
		case xml.Comment:
			notes = append(notes, string(t))
		case xml.ProcInst:
			notes = append(notes, t.Target+" "+string(t.Inst))
		}
	}
	slices.Sort(notes)
	return notes
}

// checkLaws makes some random changes to a document. It returns the error if Edit refuses them.
func checkLaws[T any](t *testing.T, d x.Decoder[T], src []byte, seed uint64, change func(*rand.Rand, *T) bool, same func(a, b T) bool, opts ...x.Option) error {
	t.Helper()
	_, readErr := d.DecodeBytes(src, opts...)
	out, err := x.Edit(d, src, func(*T) error { return nil }, opts...)
	if (err == nil) != (readErr == nil) || err == nil && !bytes.Equal(out, src) {
		t.Fatalf("with no change: got %q, %v; Decode gives %v", out, err, readErr)
	}
	if err != nil {
		return nil
	}
	var changed T
	r, changes, removed := rand.New(rand.NewPCG(seed, 0)), 1+int(seed%3), false
	out, err = x.Edit(d, src, func(v *T) error {
		for range changes {
			removed = change(r, v) || removed
		}
		changed = *v
		return nil
	}, opts...)
	if err != nil {
		if !errors.Is(err, x.ErrValue) && !errors.Is(err, x.ErrLimit) || out != nil {
			t.Fatalf("got %q, %v", out, err)
		}
		return err
	}
	if got, err := d.DecodeBytes(out, opts...); err != nil || !same(got, changed) {
		t.Fatalf("%.2000q does not decode to the changed value; error: %v", out, err)
	}
	if before, after := notesIn(src, opts), notesIn(out, opts); !removed && !slices.Equal(before, after) {
		t.Fatalf("the comments and instructions %q have become %q in %.2000q", before, after, out)
	}
	return nil
}

var anyTree = x.Child("*", x.Tree)

func FuzzEdit(f *testing.F) {
	for _, doc := range []string{
		"<r id='1'>\n  <!-- a -->\n  <t><![CDATA[a]]>&#98;</t>\n  <w><v n='1.50'/><e k='a'>1<!-- b --></e></w>\n  <i id='a' u=\"1\"/> <!-- c -->\n  <i id='b'><?p?></i>\n</r>\n",
		"<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<r>\r\n\t<k>\xe9</k><u/><v>1</v>\r\n\t<k>b</k>\r\n</r>",
		"<!DOCTYPE r [<!ENTITY e 'a'><!ENTITY m '<i id=\"m\"/>x<!--d--><t>1</t>'><!ATTLIST i id CDATA 'd'>]><r id='&e;'>&m;<i/><k>&e;]]</k></r>",
		"<p:r xmlns:p='urn:p' xmlns='urn:d' p:a='p:b'><p:i xml:space='preserve'> <t/> </p:i><i xmlns=''>a<b/>c</i></p:r>",
		"\xff\xfe<\x00r\x00>\x00<\x00t\x00/\x00>\x00<\x00/\x00r\x00>\x00",
		"<r><t>a & b&nbsp;\x92</t><q:i/></r>junk",
		"<: a:b:c='1' xmlns:='u'><a:1/><b:/></:>",
	} {
		for seed := range uint64(8) {
			f.Add([]byte(doc), seed)
		}
	}
	f.Fuzz(func(t *testing.T, src []byte, seed uint64) {
		var mode x.Option
		if seed&4 != 0 {
			mode = x.Lenient()
		}
		_ = checkLaws(t, anyTree, src, seed, changeTree, x.Node.Equal, mode)
		_ = checkLaws(t, anyRecord, src, seed, changeRecord, sameRecord, mode)
	})
}

func TestRealDocuments(t *testing.T) {
	// X_EDIT_ALL also takes the large ones, with more changes.
	largest, rounds := 10_000, 3
	if os.Getenv("X_EDIT_ALL") != "" {
		largest, rounds = 1<<30, 12
	}
	checked := 0
	for _, dir := range []string{os.Getenv("X_CORPUS"), os.Getenv("X_SCHEMAS")} {
		_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
			src, _ := os.ReadFile(path)
			if len(src) == 0 || len(src) > largest || anyTree.Validate(bytes.NewReader(src)) != nil {
				return nil
			}
			checked++
			for seed := range uint64(rounds) {
				err := checkLaws(t, anyTree, src, seed, changeTree, x.Node.Equal)
				if err != nil && !bytes.Contains([]byte(err.Error()), []byte("cannot tell")) {
					t.Errorf("%s, seed %d: %v", path, seed, err)
				}
			}
			return nil
		})
	}
	if checked == 0 {
		t.Skip("X_CORPUS and X_SCHEMAS name no directories of real documents")
	}
	t.Logf("%d documents", checked)
}
