package x_test

import (
	"fmt"
	"time"

	"github.com/xmlcomb/x"
)

func ExampleAuto() {
	type Server struct {
		HostName string `x:"required"`
		Port     int
		Aliases  []string `xml:"aliases>alias"`
	}
	server := x.Child("server", x.Auto[Server]())

	s, err := server.DecodeString(`<server port="80"><host-name>a</host-name><aliases><alias>b</alias></aliases></server>`)
	fmt.Println(s, err)
	out, err := server.Style(x.Hyphen, nil).Append(nil, s)
	fmt.Println(string(out), err)
	// Output:
	// {a 80 [b]} <nil>
	// <server><host-name>a</host-name><port>80</port><aliases><alias>b</alias></aliases></server> <nil>
}

func ExampleUse() {
	type Scan struct {
		Taken time.Time `xml:"taken,attr"`
		Image []byte    `xml:"image"`
	}
	scan := x.Child("scan", x.Auto[Scan](x.Use(x.Date), x.Use(x.Base64)))

	s, err := scan.DecodeString(`<scan taken="2024-05-01"><image>R0lG</image></scan>`)
	fmt.Println(s.Taken.Month(), string(s.Image), err)
	// Output: May GIF <nil>
}
