module github.com/xmlcomb/x/internal/bench

go 1.26.8

require (
	github.com/CycloneDX/cyclonedx-go v0.12.0
	github.com/beevik/etree v1.8.1
	github.com/google/go-cmp v0.7.0
	github.com/muktihari/xmltokenizer v0.0.5
	github.com/orisano/gosax v1.1.4
	github.com/xmlcomb/x v0.0.0
	libvirt.org/go/libvirtxml v1.12008.0
)

require (
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/xmlcomb/x => ../..
