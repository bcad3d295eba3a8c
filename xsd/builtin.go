package xsd

import (
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

// The built-in string types of XML Schema. Like all the built-in types they are scalars, for use
// with [x.Child], [x.Attr] and [Restrict], and read exactly the texts that XML Schema allows.
var (
	// AnySimpleType is any text, exactly.
	AnySimpleType x.Decoder[string] = theString
	// StringType is any text, exactly.
	StringType x.Decoder[string] = theString
	// NormalizedStringType is text whose tabs and line ends are read as spaces.
	NormalizedStringType x.Decoder[string] = Restrict(StringType, WhiteSpace("replace"))
	// TokenType is text whose white space is collapsed, as is that of all the types below.
	TokenType x.Decoder[string] = Restrict(StringType, WhiteSpace("collapse"))
	// LanguageType is a language tag, such as en-GB.
	LanguageType x.Decoder[string] = theLanguage
	// NameType is an XML name, in which colons may stand anywhere.
	NameType x.Decoder[string] = theName
	// NCNameType is an XML name with no colon.
	NCNameType x.Decoder[string] = theNCName
	// NMTokenType is one or more of the characters of names.
	NMTokenType x.Decoder[string] = theNMToken
	// IDType is an NCNameType. That it is unique is not checked.
	IDType x.Decoder[string] = NCNameType
	// IDRefType is an NCNameType. That it is some element's ID is not checked.
	IDRefType x.Decoder[string] = NCNameType
	// EntityType is an NCNameType. That the DTD declares it is not checked.
	EntityType x.Decoder[string] = NCNameType
	// AnyURIType is a URI reference, which may be relative or empty. It may have spaces and other
	// characters that would have to be escaped.
	AnyURIType x.Decoder[string] = theAnyURI
)

// The built-in lists, which have at least one item.
var (
	NMTokensType x.Decoder[[]string] = Restrict(x.List(NMTokenType), MinLength(1))
	IDRefsType   x.Decoder[[]string] = Restrict(x.List(IDRefType), MinLength(1))
	EntitiesType x.Decoder[[]string] = IDRefsType
)

// The built-in numbers. A float is held in a float64, which keeps more of its digits, but its facets
// compare it in 32 bits. A float or double that is too large for a float64 reads as an infinity.
var (
	DecimalType x.Decoder[Decimal] = theDecimal
	FloatType   x.Decoder[float64] = theFloat
	DoubleType  x.Decoder[float64] = theDouble

	IntegerType            x.Decoder[Integer] = theInteger
	NonNegativeIntegerType x.Decoder[Integer] = Restrict(IntegerType, MinInclusive("0"))
	PositiveIntegerType    x.Decoder[Integer] = Restrict(IntegerType, MinInclusive("1"))
	NonPositiveIntegerType x.Decoder[Integer] = Restrict(IntegerType, MaxInclusive("0"))
	NegativeIntegerType    x.Decoder[Integer] = Restrict(IntegerType, MaxInclusive("-1"))

	LongType          x.Decoder[int64]  = x.Int64
	IntType           x.Decoder[int32]  = x.Integer[int32]()
	ShortType         x.Decoder[int16]  = x.Integer[int16]()
	ByteType          x.Decoder[int8]   = x.Integer[int8]()
	UnsignedLongType  x.Decoder[uint64] = x.Integer[uint64]()
	UnsignedIntType   x.Decoder[uint32] = x.Integer[uint32]()
	UnsignedShortType x.Decoder[uint16] = x.Integer[uint16]()
	UnsignedByteType  x.Decoder[uint8]  = x.Integer[uint8]()
)

// The built-in dates, times and durations.
var (
	DateTimeType   x.Decoder[DateTime]   = theDateTime
	DateType       x.Decoder[Date]       = theDate
	TimeType       x.Decoder[Time]       = theTime
	GYearMonthType x.Decoder[GYearMonth] = theGYearMonth
	GYearType      x.Decoder[GYear]      = theGYear
	GMonthDayType  x.Decoder[GMonthDay]  = theGMonthDay
	GMonthType     x.Decoder[GMonth]     = theGMonth
	GDayType       x.Decoder[GDay]       = theGDay
	DurationType   x.Decoder[Duration]   = theDuration
)

// The other built-in types.
var (
	// BooleanType reads true, false, 1 and 0, in lower case only.
	BooleanType x.Decoder[bool] = theBoolean
	// HexBinaryType is bytes in hexadecimal.
	HexBinaryType x.Decoder[[]byte] = theHexBinary
	// Base64BinaryType is bytes in base 64, with padding.
	Base64BinaryType x.Decoder[[]byte] = theBase64Binary
	// QNameType is a name whose prefix is resolved to a namespace.
	QNameType x.Decoder[xml.Name] = x.QName
	// NotationType is a QNameType. That the schema declares it is not checked.
	NotationType x.Decoder[xml.Name] = x.QName
)

// These have names of their own so that the documentation shows nothing internal.
var (
	theString   = x.String
	theLanguage = matching(TokenType, `[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*`, "is not a language tag such as en-GB")
	theName     = matching(TokenType, `\i\c*`, "is not an XML name")
	theNCName   = matching(TokenType, `[\i-[:]][\c-[:]]*`, "is not an XML name without a colon")
	theNMToken  = matching(TokenType, `\c+`, "is not a name token: letters, digits and . - _ :")
	theAnyURI   = matching(builtin[string](stringPrimitive("anyURI"), collapse), uriReference, "is not a URI reference")

	theBoolean      = builtin[bool](booleanPrimitive(), trim)
	theDecimal      = builtin[Decimal](decimalPrimitive(), trim)
	theInteger      = builtin[Integer](integerPrimitive(), trim)
	theFloat        = builtin[float64](floatPrimitive(32), trim)
	theDouble       = builtin[float64](floatPrimitive(64), trim)
	theDuration     = builtin[Duration](durationPrimitive(), trim)
	theHexBinary    = builtin[[]byte](binaryPrimitive("hexBinary", lexical.ParseHex, lexical.AppendHex, hexSpellings), trim)
	theBase64Binary = builtin[[]byte](binaryPrimitive("base64Binary", parseBase64, lexical.AppendBase64, base64Spellings), collapse)

	theDateTime   = builtinCalendar[DateTime](dateTimeForm)
	theDate       = builtinCalendar[Date](dateForm)
	theTime       = builtinCalendar[Time](timeForm)
	theGYearMonth = builtinCalendar[GYearMonth](gYearMonthForm)
	theGYear      = builtinCalendar[GYear](gYearForm)
	theGMonthDay  = builtinCalendar[GMonthDay](gMonthDayForm)
	theGMonth     = builtinCalendar[GMonth](gMonthForm)
	theGDay       = builtinCalendar[GDay](gDayForm)
)

// The URI-reference of RFC 3986, in which a character that XML Schema would have escaped is as good as a letter.
const (
	uriChar      = `([^:/?#\[\]@%]|%[0-9a-fA-F]{2})`
	uriSegment   = `(` + uriChar + `|[:@])`
	uriPath      = `(/` + uriSegment + `*)*`
	uriAuthority = `//((` + uriChar + `|:)*@)?(\[[^\]]*\]|` + uriChar + `*)(:[0-9]*)?` + uriPath
	uriAbsolute  = `[a-zA-Z][a-zA-Z0-9+.\-]*:(` + uriAuthority + `|/?(` + uriSegment + `+` + uriPath + `)?)`
	uriRelative  = uriAuthority + `|/(` + uriSegment + `+` + uriPath + `)?|((` + uriChar + `|@)+` + uriPath + `)?`
	uriTail      = `([^#%]|%[0-9a-fA-F]{2})*`
	uriReference = `(` + uriAbsolute + `|` + uriRelative + `)(\?` + uriTail + `)?(#` + uriTail + `)?`
)

func builtin[T any](p *primitive, space whiteSpace) x.Decoder[T] {
	return shape.DecoderOf[x.Decoder[T]](datatypeFor(p, space).node(p.typ))
}

func datatypeFor(p *primitive, space whiteSpace) *datatype {
	return &datatype{primitive: p, space: space, takesEmpty: p.length != nil}
}

func builtinCalendar[T any, P interface {
	*T
	calendar
}](f *form) x.Decoder[T] {
	at := func(p unsafe.Pointer) calendar { return P(p) }
	return builtin[T](calendarPrimitive(f, shape.TypeOf[T](), at), trim)
}

func matching(base x.Decoder[string], expression, complaint string) x.Decoder[string] {
	return Restrict(base, Facet{kind: lexicalFacet, texts: []string{expression, complaint}})
}
