package xsd

import (
	"reflect"
	"sync"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/structure"
)

// Schema is what the documents of one schema share. It is safe for concurrent use.
type Schema struct{ core structure.Schema }

// NewSchema returns a schema whose declarations are listed when it is first used.
func NewSchema(declare func() []Declaration) *Schema {
	s := new(Schema)
	if declare != nil {
		s.core.Declare = func() (all []structure.Declaration) {
			for _, d := range declare() {
				if d.core != nil {
					all = append(all, *d.core)
				}
			}
			return all
		}
	}
	return s
}

// Declaration is a prefix of a [Schema], or something that wildcards and xsi:type find by name.
type Declaration struct{ core *structure.Declaration }

// Prefix binds a prefix for all the names in a schema's descriptions, and in what they write.
// Unless the empty prefix is bound, a name without one is in no namespace.
func Prefix(prefix, uri string) Declaration {
	return Declaration{&structure.Declaration{Kind: structure.Prefix, Prefix: prefix, Space: uri}}
}

// GlobalElement declares elements of the type t, which is what they are held to under a [Wildcard].
//
//go:noinline
func GlobalElement[T any](t Type[T], names ...string) Declaration {
	return declaration(structure.GlobalElement, t.term, names)
}

// GlobalAttribute is [GlobalElement] for attributes.
//
//go:noinline
func GlobalAttribute[T any](t Type[T], names ...string) Declaration {
	return declaration(structure.GlobalAttribute, t.term, names)
}

// GlobalType declares t for [Declared], and under the names, if any, by which an xsi:type may refer to it.
//
//go:noinline
func GlobalType[T any](t Type[T], names ...string) Declaration {
	return declaration(structure.GlobalType, t.term, names)
}

//go:noinline
func declaration(kind structure.DeclarationKind, t *structure.Term, names []string) Declaration {
	return Declaration{&structure.Declaration{Kind: kind, Term: t, Names: names}}
}

// Document describes a document by its root, an [Element]. The description is built when it is first used.
//
//go:noinline
func Document[T any](s *Schema, root Type[T]) x.Decoder[T] {
	return shape.DecoderOf[x.Decoder[T]](s.lazy(root.term, (*T)(nil)))
}

//go:noinline
func (s *Schema) lazy(root *structure.Term, nilPointer any) shape.Node {
	return shape.Lazy(func() shape.Node {
		if s == nil || root == nil {
			return shape.Fault(shape.TypeFor(reflect.TypeOf(nilPointer).Elem()), "xsd.Document needs a Schema and a Type")
		}
		return *s.core.Build(root)
	})
}

// Record describes an element from inside a [Document], by its name and its Go type; only T is given.
// With an [x.Path] around it, it streams the records of a large document. The name needs its prefix,
// or its parent's name as in "Stmt/Ntry", only if several elements have it.
func Record[T, D any](document x.Decoder[D], name string) x.Decoder[T] {
	return shape.DecoderOf[x.Decoder[T]](shape.Lazy(func() shape.Node {
		return *structure.Find(nodeOrFault(document), name, reflect.TypeFor[T]())
	}))
}

func init() {
	structure.Builtins = sync.OnceValue(func() map[string]*shape.Node {
		return map[string]*shape.Node{
			"anySimpleType": shape.Of(AnySimpleType), "string": shape.Of(StringType), "normalizedString": shape.Of(NormalizedStringType),
			"token": shape.Of(TokenType), "language": shape.Of(LanguageType), "anyURI": shape.Of(AnyURIType),
			"Name": shape.Of(NameType), "NCName": shape.Of(NCNameType), "NMTOKEN": shape.Of(NMTokenType),
			"ID": shape.Of(IDType), "IDREF": shape.Of(IDRefType), "ENTITY": shape.Of(EntityType),
			"NMTOKENS": shape.Of(NMTokensType), "IDREFS": shape.Of(IDRefsType), "ENTITIES": shape.Of(EntitiesType),
			"boolean": shape.Of(BooleanType), "decimal": shape.Of(DecimalType), "float": shape.Of(FloatType), "double": shape.Of(DoubleType),
			"integer": shape.Of(IntegerType), "nonNegativeInteger": shape.Of(NonNegativeIntegerType),
			"positiveInteger": shape.Of(PositiveIntegerType), "nonPositiveInteger": shape.Of(NonPositiveIntegerType),
			"negativeInteger": shape.Of(NegativeIntegerType),
			"long":            shape.Of(LongType), "int": shape.Of(IntType), "short": shape.Of(ShortType), "byte": shape.Of(ByteType),
			"unsignedLong": shape.Of(UnsignedLongType), "unsignedInt": shape.Of(UnsignedIntType),
			"unsignedShort": shape.Of(UnsignedShortType), "unsignedByte": shape.Of(UnsignedByteType),
			"dateTime": shape.Of(DateTimeType), "date": shape.Of(DateType), "time": shape.Of(TimeType), "duration": shape.Of(DurationType),
			"gYearMonth": shape.Of(GYearMonthType), "gYear": shape.Of(GYearType), "gMonthDay": shape.Of(GMonthDayType),
			"gMonth": shape.Of(GMonthType), "gDay": shape.Of(GDayType),
			"hexBinary": shape.Of(HexBinaryType), "base64Binary": shape.Of(Base64BinaryType),
			"QName": shape.Of(QNameType), "NOTATION": shape.Of(NotationType),
		}
	})
}
