package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	xs = `xmlns:xs="http://www.w3.org/2001/XMLSchema"`

	importing = `<xs:schema ` + xs + ` xmlns:o="urn:o"><xs:import namespace="urn:o" schemaLocation="https://example.org/schemas/o.xsd"/>
		<xs:element name="a" type="o:t"/><xs:element name="b"/></xs:schema>`
	imported = `<xs:schema ` + xs + ` targetNamespace="urn:o"><xs:complexType name="t"/></xs:schema>`
	catalog  = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><rewriteURI uriStartString="https://example.org/schemas/" rewritePrefix="./"/></catalog>`
	service  = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" ` + xs + ` xmlns:s="urn:s" xmlns:o="urn:o"><types>
		<xs:schema targetNamespace="urn:s"><xs:import namespace="urn:o"/><xs:element name="ping" type="o:t"/></xs:schema>` + imported + `</types>
		<message name="in"><part name="body" element="s:ping"/></message></definitions>`
)

func TestCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"a.xsd": importing, "o.xsd": imported, "catalog.xml": catalog, "s.wsdl": service, "sample.xml": `<note id="007"/>`, "broken.xsd": "\n<a",
	} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"a.xsd", 1, "a.xsd:1: https://example.org/schemas/o.xsd is remote, and nothing is fetched: give a copy as a further INPUT"},
		{"a.xsd o.xsd", 0, "var BDocument"},
		{"-catalog catalog.xml a.xsd -package p", 0, "package p\n"},
		{"-root A a.xsd o.xsd", 1, "did you mean {}a?"},
		{"s.wsdl", 0, "var PingDocument"},
		{"sample.xml", 0, "var NoteDocument"},
		{"sample.xml s.wsdl", 1, "not both"},
		{"-xsi sample.xml", 1, "are for schemas"},
		{"-package 1 sample.xml", 1, "cannot be the name of a Go package"},
		{"-type t s.wsdl", 2, "expected NAME=TYPE"},
		{"-type t=time.Time s.wsdl", 1, "needs a description too"},
		{"broken.xsd", 1, "broken.xsd:2:"},
		{"none.xsd", 1, "none.xsd"},
		{"", 2, "Usage:"},
		{"-h", 0, "Usage:"},
	} {
		var out bytes.Buffer
		if status := run(strings.Fields(c.args), &out, &out); status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s: status %d, want %d and %q in:\n%s", c.args, status, c.status, c.want, &out)
		}
	}
}

func TestExampleIsCurrent(t *testing.T) {
	const dir = "../../examples/orders/order/"
	output := filepath.Join(t.TempDir(), "order.go")
	var complaints bytes.Buffer
	run([]string{"-package", "order", "-o", output, dir + "order.xsd"}, nil, &complaints)
	// A failure leaves the file alone.
	run([]string{"-o", output, "-root", "none", dir + "order.xsd"}, nil, &complaints)
	got, _ := os.ReadFile(output)
	want, err := os.ReadFile(dir + "order.go")
	if err != nil || !bytes.Equal(got, bytes.ReplaceAll(want, []byte("\r"), nil)) {
		t.Errorf("run go generate ./examples/orders/... (%v; %s)", err, &complaints)
	}
}
