// Package xsd has XML Schema's datatypes, and the vocabulary in which xdescribe writes its structures.
//
// # Datatypes
//
// [Decimal], [Integer], [DateTime], [Duration] and their kin are the values that Go lacks. Each built-in
// type has a scalar, such as [DecimalType], that goes wherever x.Int does, and [Restrict] adds facets
// to any scalar. See docs/datatypes.md.
//
// # Structures
//
// A [Type] describes a part of a document as an x.Decoder does, but is closed to what it does not
// mention, is built on first use, and costs the compiler far less. A [Complex] is a function that binds
// the fields of a struct, each by [One], [Optional] or [Repeated], to an [Element] or an [Attribute].
// [Document] turns a root into an x.Decoder, and [Record] finds a part of that to stream. See docs/schemas.md.
package xsd
