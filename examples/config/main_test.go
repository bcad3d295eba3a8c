package main

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestSample(t *testing.T) {
	t.Setenv("base", "/tmp/a&b")
	exampletest.Equal(t, exampletest.Output(t, run, sample), "{HostName:example.org ListenPort:8080 DataDir:/tmp/a&b/data "+
		"ReadTimeout:1m30s LogLevel:DEBUG Headers:map[Cache-Control:no-store Server:tides/1.4]}")
}

func TestAllMistakesAtOnce(t *testing.T) {
	err := run(new(bytes.Buffer), strings.NewReader(exampletest.File(t, "testdata/mistakes.xml")))
	if err == nil {
		t.Fatal("no error")
	}
	exampletest.Contains(t, err.Error(), `/server/@listen-port: "80800"`, `2:3: /server/read-timeout: "90"`,
		`3:3: /server/log-level: "loud"`, "4:3: /server/log-levle: unknown", "${nowhere} is not set", "missing <data-dir>")
}
