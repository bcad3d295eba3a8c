package model

import (
	"bytes"
	"time"

	"github.com/xmlcomb/x"
)

// Report is a JUnit test report.
type Report struct {
	Name     string  `xml:"name,attr,omitempty"`
	Tests    int     `xml:"tests,attr,omitempty"`
	Failures int     `xml:"failures,attr,omitempty"`
	Errors   int     `xml:"errors,attr,omitempty"`
	Seconds  float64 `xml:"time,attr,omitempty"`
	Suites   []Suite `xml:"testsuite"`
}

// Suite is a group of tests.
type Suite struct {
	Name       string     `xml:"name,attr,omitempty"`
	Errors     int        `xml:"errors,attr,omitempty"`
	Failures   int        `xml:"failures,attr,omitempty"`
	Skipped    int        `xml:"skipped,attr,omitempty"`
	Started    LocalTime  `xml:"timestamp,attr"`
	Seconds    float64    `xml:"time,attr,omitempty"`
	Tests      int        `xml:"tests,attr,omitempty"`
	Properties []Property `xml:"properties>property"`
	Cases      []TestCase `xml:"testcase"`
	Output     string     `xml:"system-out,omitempty"`
}

// Property is a setting of a test run.
type Property struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr,omitempty"`
}

// TestCase is one test's result.
type TestCase struct {
	Class    string    `xml:"classname,attr,omitempty"`
	Name     string    `xml:"name,attr"`
	Seconds  float64   `xml:"time,attr,omitempty"`
	Skipped  *Problem  `xml:"skipped"`
	Failures []Problem `xml:"failure"`
	Errors   []Problem `xml:"error"`
	Output   string    `xml:"system-out,omitempty"`
}

// Problem says why a test did not pass.
type Problem struct {
	Message string `xml:"message,attr,omitempty"`
	Type    string `xml:"type,attr,omitempty"`
	Detail  string `xml:",chardata"`
}

// JUnitDocument describes a whole report.
var JUnitDocument = x.Child("testsuites", report)

var report = x.Struct(func(r *Report) x.Fields {
	return x.Fields{
		attrOrZero("name", x.String).Into(&r.Name),
		attrOrZero("tests", x.Int).Into(&r.Tests),
		attrOrZero("failures", x.Int).Into(&r.Failures),
		attrOrZero("errors", x.Int).Into(&r.Errors),
		attrOrZero("time", x.Float64).Into(&r.Seconds),
		children("testsuite", suite).Into(&r.Suites),
	}
})

var suite = x.Struct(func(s *Suite) x.Fields {
	return x.Fields{
		attrOrZero("name", x.String).Into(&s.Name),
		attrOrZero("errors", x.Int).Into(&s.Errors),
		attrOrZero("failures", x.Int).Into(&s.Failures),
		attrOrZero("skipped", x.Int).Into(&s.Skipped),
		attrOrZero("timestamp", x.DateTime).Into(&s.Started.Time),
		attrOrZero("time", x.Float64).Into(&s.Seconds),
		attrOrZero("tests", x.Int).Into(&s.Tests),
		x.Path("properties", children("property", property)).Into(&s.Properties),
		children("testcase", testCase).Into(&s.Cases),
		childOrZero("system-out", x.String).Into(&s.Output),
	}
})

var property = x.Struct(func(p *Property) x.Fields {
	return x.Fields{
		x.Attr("name", x.String).Into(&p.Name),
		attrOrZero("value", x.String).Into(&p.Value),
	}
})

var testCase = x.Struct(func(c *TestCase) x.Fields {
	return x.Fields{
		attrOrZero("classname", x.String).Into(&c.Class),
		x.Attr("name", x.String).Into(&c.Name),
		attrOrZero("time", x.Float64).Into(&c.Seconds),
		optionalChild("skipped", problem).Into(&c.Skipped),
		children("failure", problem).Into(&c.Failures),
		children("error", problem).Into(&c.Errors),
		childOrZero("system-out", x.String).Into(&c.Output),
	}
})

var problem = x.Struct(func(p *Problem) x.Fields {
	return x.Fields{
		attrOrZero("message", x.String).Into(&p.Message),
		attrOrZero("type", x.String).Into(&p.Type),
		x.String.Into(&p.Detail),
	}
})

// LocalTime is a time whose zone may be missing, which time.Time cannot read.
type LocalTime struct{ Time time.Time }

// UnmarshalText implements encoding.TextUnmarshaler.
func (t *LocalTime) UnmarshalText(text []byte) (err error) {
	if _, clock, _ := bytes.Cut(text, []byte("T")); bytes.ContainsAny(clock, "Z+-") {
		return t.Time.UnmarshalText(text)
	}
	t.Time, err = time.Parse("2006-01-02T15:04:05", string(text))
	return err
}

// MarshalText implements encoding.TextMarshaler.
func (t LocalTime) MarshalText() ([]byte, error) { return t.Time.MarshalText() }
