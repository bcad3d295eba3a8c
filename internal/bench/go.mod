module github.com/xmlcomb/x/internal/bench

go 1.26.8

require (
	github.com/google/go-cmp v0.7.0
	github.com/muktihari/xmltokenizer v0.0.5
	github.com/orisano/gosax v1.1.4
	github.com/xmlcomb/x v0.0.0
)

require (
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/xmlcomb/x => ../..
