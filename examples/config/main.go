// Config reads a configuration file with ${variables}, defaults, hyphenated names and a map, and
// reports all its mistakes at once. The environment overrides the built-in variables.
//
//	go run ./examples/config [FILE]
//	go run ./examples/config examples/config/testdata/mistakes.xml
package main

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"regexp"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
)

// Config is a server's settings.
type Config struct {
	HostName    string
	ListenPort  uint16
	DataDir     string
	ReadTimeout time.Duration
	LogLevel    slog.Level
	Headers     map[string]string
}

var variable = regexp.MustCompile(`\$\{[^}]*\}`)

// text refuses the unknown variables that Expand leaves in place.
var text = x.Trimmed.Check(func(s string) error {
	if name := variable.FindString(s); name != "" {
		return errors.New(name + " is not set")
	}
	return nil
})

var level = x.Enum(map[string]slog.Level{"debug": slog.LevelDebug, "info": slog.LevelInfo, "error": slog.LevelError})

var config = x.Child("Server", x.Struct(func(c *Config) x.Fields {
	return x.Fields{
		x.Attr("HostName", text).Into(&c.HostName),
		x.Attr("ListenPort", x.Integer[uint16]()).Default(8080).Into(&c.ListenPort),
		x.Child("DataDir", text).Into(&c.DataDir),
		x.Child("ReadTimeout", x.Duration).Default(30 * time.Second).Into(&c.ReadTimeout),
		x.Child("LogLevel", level).Default(slog.LevelInfo).Into(&c.LogLevel),
		x.Path("Headers", x.Map("Header", x.Attr("Name", x.String), text)).Into(&c.Headers),
	}
})).Style(x.Hyphen, x.Hyphen)

var builtin = map[string]string{"base": "/srv/tides", "version": "1.4"}

func lookup(name string) (string, bool) {
	if value, ok := os.LookupEnv(name); ok {
		return value, true
	}
	value, ok := builtin[name]
	return value, ok
}

func run(w *bytes.Buffer, r io.Reader) error {
	data, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	options := []x.Option{x.Expand(lookup), x.RejectUnknown()}
	c, err := config.DecodeBytes(data, options...)
	if err != nil {
		return config.Validate(bytes.NewReader(data), options...) // that mistake and all the others
	}
	_, err = fmt.Fprintf(w, "%+v\n", c)
	return err
}

//go:embed server.xml
var sample string

func main() { cli.Main(run, sample) }
