// Package model holds the types that a user would write for each kind of
// document, with their x descriptions.
//
// The xml tags say the same as the descriptions (omitempty is OrZero), so that
// every decoder and encoder does the same work on the same types.
package model

import "github.com/xmlcomb/x"

func attrOrZero[T any](name string, d x.Decoder[T]) x.Decoder[T] { return x.Attr(name, d).OrZero() }

func childOrZero[T any](name string, d x.Decoder[T]) x.Decoder[T] { return x.Child(name, d).OrZero() }

func optionalChild[T any](name string, d x.Decoder[T]) x.Decoder[*T] {
	return x.Optional(x.Child(name, d))
}

func children[T any](name string, d x.Decoder[T]) x.Decoder[[]T] { return x.Many(x.Child(name, d)) }
