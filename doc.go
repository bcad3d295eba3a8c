// Package x reads and writes XML with typed combinators.
//
// A [Decoder] describes how part of an element maps to a Go value. Small ones compose into a
// description of a whole document, which then decodes, streams, validates and encodes it:
//
//	var person = x.Child("person", x.Struct(func(p *Person) x.Fields {
//		return x.Fields{
//			x.Attr("id", x.Int).Into(&p.ID),
//			x.Child("name", x.String).Into(&p.Name),
//			x.Many(x.Child("tag", x.String)).Into(&p.Tags),
//		}
//	}))
//	var people = x.Child("people", x.Many(person))
//
//	all, err := people.Decode(r)
//	err = people.Encode(w, all)
//
// # The model
//
// Every decoder describes some of the current element's attributes, text and children.
// A scalar such as [Int] is its text, [Attr] one of its attributes, and [Child] one of its
// children, which is the current element for the decoder inside. [Struct] puts several side
// by side. A document counts as an element whose only child is the root, so a description of
// one starts with Child or [Path].
//
// Functions add structure or change the type ([Many], [Optional], [Map], [OneOf], [Convert]);
// methods keep the type and tune ([Decoder.Default], [Decoder.Check], [Decoder.Namespace]).
//
//   - Everything is required unless it says otherwise. Children come in any order.
//   - What nothing claims is checked and skipped; [RejectUnknown] refuses it.
//   - What [Decoder.Encode] writes decodes to the same value; otherwise it returns an error.
//   - Every failure is an [*Error] with a position, a path and a kind, such as [ErrMissing].
//   - Decoders are immutable, safe for concurrent use, and cheap enough to build for one call.
//
// # Names
//
//	"link"       no prefix, or in its parent's namespace; for a root, any namespace
//	"atom:link"  the namespace that Namespace binds to atom, or else that prefix as spelled
//	"{uri}link"  that namespace; "{}link" has none, and "{*}link" any
//	"{!uri}*"    any name in a namespace other than that one, as XML Schema's ##other
//	"*"          any name; the most exact name wins
//
// A plain name does not match a prefixed element of another namespace, so Many(Child("Line", …))
// finds no <cac:Line> and gives an empty list. Write "cac:Line".
//
// # Beyond descriptions
//
// [Auto] derives a description from a type and its encoding/xml tags, and the command xdescribe
// writes one from a schema or from samples. [Cursor] and [Writer] read and write step by step.
// [Edit] changes a value in a document and keeps all other bytes.
//
// Package xtest turns a description into a property test, xsd has XML Schema's datatypes,
// and xpath finds places in a [Node].
package x
