// Package order has the types of order.xsd, and their description.
package order

//go:generate go run github.com/xmlcomb/x/cmd/xdescribe -package order -o order.go order.xsd
