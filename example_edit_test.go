package x_test

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/xmlcomb/x"
)

func ExampleEdit() {
	texts := x.Child("resources", x.Map("string", x.Attr("name", x.String), x.String))

	out, err := x.Edit(texts, []byte(`<resources>
  <!-- At most 20 characters. -->
  <string name='title' translatable="false">Tides</string>
  <string name='old'>Unused</string>
</resources>`), func(m *map[string]string) error {
		(*m)["title"] = "Tides & moons"
		(*m)["quit"] = "Quit"
		delete(*m, "old")
		return nil
	})
	fmt.Println(string(out), err)
	// Output:
	// <resources>
	//   <!-- At most 20 characters. -->
	//   <string name='title' translatable="false">Tides &amp; moons</string>
	//   <string name='quit'>Quit</string>
	// </resources> <nil>
}

func ExampleEditFile() {
	dir, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(dir) //nolint:errcheck // only an example's
	path := filepath.Join(dir, "app.xml")
	_ = os.WriteFile(path, []byte(`<app build="41" ratio="1.50"/>`), 0o600)

	err := x.EditFile(x.Child("app", x.Attr("build", x.Int)), path, func(build *int) error {
		*build++
		return nil
	})
	text, _ := os.ReadFile(path)
	fmt.Println(string(text), err)
	// Output: <app build="42" ratio="1.50"/> <nil>
}
