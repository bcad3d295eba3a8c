// Package generated holds code that xdescribe wrote for library.xsd, with every part of package xsd's
// vocabulary. Users have such code checked in, so it must go on compiling and mean the same.
// Never generate it again: add another package for what a later xdescribe writes.
//
// The flags were: -package generated -root library -type addressType=net/netip.Addr
package generated
