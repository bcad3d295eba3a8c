package x_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"log"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/xmlcomb/x"
)

func Example() {
	type Person struct {
		ID   int
		Name string
		Tags []string
	}
	person := x.Child("person", x.Struct(func(p *Person) x.Fields {
		return x.Fields{
			x.Attr("id", x.Int).Into(&p.ID),
			x.Child("name", x.String).Into(&p.Name),
			x.Many(x.Child("tag", x.String)).Into(&p.Tags),
		}
	}))
	people := x.Child("people", x.Many(person))

	all, err := people.DecodeString(`<people><person id="1"><tag>maths</tag><name>Ada</name></person></people>`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", all)
	if err := people.Encode(os.Stdout, all, x.Indent("  ")); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [{ID:1 Name:Ada Tags:[maths]}]
	// <people>
	//   <person id="1">
	//     <name>Ada</name>
	//     <tag>maths</tag>
	//   </person>
	// </people>
}

// Combinators.

func ExampleChild() {
	port := x.Child("server", x.Child("port", x.Int))
	fmt.Println(port.DecodeString(`<server><host>a</host><port>80</port></server>`))
	fmt.Println(port.DecodeString(`<server/>`))
	// Output:
	// 80 <nil>
	// 0 1:1: /server: missing <port> (Optional, Default or OrZero allows its absence)
}

func ExampleAttr() {
	width := x.Child("img", x.Attr("width", x.Int))
	fmt.Println(width.DecodeString(`<img src="a.png" width="640"/>`))
	// Output:
	// 640 <nil>
}

func ExamplePath() {
	tags := x.Child("post", x.Path("meta/tags", x.Many(x.Child("tag", x.String))))
	fmt.Println(tags.DecodeString(`<post><meta><tags><tag>go</tag><tag>xml</tag></tags></meta></post>`))
	fmt.Println(tags.DecodeString(`<post/>`))
	// Output:
	// [go xml] <nil>
	// [] <nil>
}

func ExampleDescendant() {
	links := x.Child("html", x.Many(x.Descendant("a", x.Attr("href", x.String))))
	fmt.Println(links.DecodeString(`<html><nav><a href="/"/></nav><p><b><a href="/about"/></b></p></html>`))
	// Output:
	// [/ /about] <nil>
}

func ExampleStruct() {
	type Price struct {
		Currency string
		Amount   float64
	}
	price := x.Child("price", x.Struct(func(p *Price) x.Fields {
		return x.Fields{
			x.Attr("currency", x.String).Into(&p.Currency),
			x.Float64.Into(&p.Amount),
		}
	}))
	fmt.Println(price.DecodeString(`<price currency="EUR">9.5</price>`))
	// Output:
	// {EUR 9.5} <nil>
}

func ExampleSequence() {
	type Term struct{ Word, Meaning string }
	terms := x.Child("dl", x.Many(x.Sequence(func(t *Term) x.Fields {
		return x.Fields{
			x.Child("dt", x.String).Into(&t.Word),
			x.Child("dd", x.String).Into(&t.Meaning),
		}
	})))
	fmt.Println(terms.DecodeString(`<dl><dt>ebb</dt><dd>out</dd><dt>flood</dt><dd>in</dd></dl>`))
	// Output:
	// [{ebb out} {flood in}] <nil>
}

func ExampleMany() {
	scores := x.Child("scores", x.Many(x.Child("score", x.Int)))
	fmt.Println(scores.DecodeString(`<scores><score>3</score><note/><score>5</score></scores>`))
	// Output:
	// [3 5] <nil>
}

func ExampleManyN() {
	line := x.Child("line", x.ManyN(x.Child("point", x.Int), 2, -1))
	fmt.Println(line.DecodeString(`<line><point>1</point><point>4</point></line>`))
	_, err := line.DecodeString(`<line><point>1</point></line>`)
	fmt.Println(errors.Is(err, x.ErrMissing))
	// Output:
	// [1 4] <nil>
	// true
}

func ExampleOptional() {
	age := x.Child("person", x.Optional(x.Child("age", x.Int)))
	fmt.Println(age.DecodeString(`<person/>`))
	fmt.Println(age.DecodeString(`<person><age/></person>`))
	if years, err := age.DecodeString(`<person><age>36</age></person>`); err == nil {
		fmt.Println(*years)
	}
	// Output:
	// <nil> <nil>
	// <nil> <nil>
	// 36
}

func ExampleNillable() {
	limit := x.Child("limit", x.Nillable(x.Int))
	out, err := limit.Append(nil, nil)
	fmt.Println(string(out), err)
	// Output:
	// <limit xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/> <nil>
}

func ExamplePtr() {
	type Job struct{ Title string }
	job := x.Ptr(x.Child("job", x.Struct(func(j *Job) x.Fields {
		return x.Fields{x.String.Into(&j.Title)}
	})))
	fmt.Println(job.DecodeString(`<job>pilot</job>`))
	// Output:
	// &{pilot} <nil>
}

func ExampleMap() {
	ports := x.Child("ports", x.Map("port", x.Attr("for", x.String), x.Int))
	fmt.Println(ports.DecodeString(`<ports><port for="ssh">22</port><port for="http">80</port></ports>`))
	// Output:
	// map[http:80 ssh:22] <nil>
}

func ExampleOneOf() {
	values := x.Child("values", x.Many(x.OneOf(
		x.As[any](x.Child("int", x.Int)),
		x.As[any](x.Child("bool", x.Bool)),
	)))
	fmt.Println(values.DecodeString(`<values><bool>1</bool><int>1</int></values>`))
	out, err := values.Append(nil, []any{7, false})
	fmt.Println(string(out), err)
	// Output:
	// [true 1] <nil>
	// <values><int>7</int><bool>false</bool></values> <nil>
}

func ExampleOneOf_mixedContent() {
	paragraph := x.Child("p", x.Many(x.OneOf(
		x.As[any](x.String),
		x.As[any](x.Child("cite", x.Attr("n", x.Int))),
	)))
	parts, err := paragraph.DecodeString(`<p>See <cite n="4"/>, twice.</p>`)
	fmt.Printf("%#v %v\n", parts, err)
	// Output:
	// []interface {}{"See ", 4, ", twice."} <nil>
}

func ExampleWhen() {
	type Phones struct{ Home, Work string }
	phones := x.Child("phones", x.Struct(func(p *Phones) x.Fields {
		return x.Fields{
			x.Child("phone", x.When("kind", "home", x.String)).Into(&p.Home),
			x.Child("phone", x.When("kind", "work", x.String)).Into(&p.Work),
		}
	}))
	fmt.Println(phones.DecodeString(`<phones><phone kind="work">200</phone><phone kind="home">100</phone></phones>`))
	// Output:
	// {100 200} <nil>
}

func ExampleAs() {
	deadline := x.Child("deadline", x.OneOf(
		x.As[fmt.Stringer](x.Child("on", x.Date)),
		x.As[fmt.Stringer](x.Child("after", x.Duration)),
	))
	out, err := deadline.Append(nil, 90*time.Minute)
	fmt.Println(string(out), err)
	// Output:
	// <deadline><after>PT1H30M</after></deadline> <nil>
}

func ExampleRecursive() {
	type Dir struct {
		Name string
		Dirs []Dir
	}
	dir := x.Recursive(func(dir x.Decoder[Dir]) x.Decoder[Dir] {
		return x.Child("dir", x.Struct(func(d *Dir) x.Fields {
			return x.Fields{x.Attr("name", x.String).Into(&d.Name), x.Many(dir).Into(&d.Dirs)}
		}))
	})
	fmt.Println(dir.DecodeString(`<dir name="usr"><dir name="bin"/><dir name="lib"/></dir>`))
	// Output:
	// {usr [{bin []} {lib []}]} <nil>
}

func ExampleRef() {
	crew := x.Child("crew", x.Many(x.Child("member", x.Ref("id", "ref", x.Attr("name", x.String)))))
	ada := new("Ada")
	out, err := crew.Append(nil, []*string{ada, ada})
	fmt.Println(string(out), err)
	back, err := crew.DecodeBytes(out)
	fmt.Println(back[0] == back[1], err)
	// Output:
	// <crew><member id="1" name="Ada"/><member ref="1"/></crew> <nil>
	// true <nil>
}

func ExampleSized() {
	row := x.Child("row", x.Sized("length", x.Many(x.Child("n", x.Int))))
	out, err := row.Append(nil, []int{4, 2})
	fmt.Println(string(out), err)
	// Output:
	// <row length="2"><n>4</n><n>2</n></row> <nil>
}

func ExampleConvert() {
	link := x.Child("link", x.Convert(x.Trimmed, url.Parse, func(u *url.URL) (string, error) { return u.String(), nil }))
	if u, err := link.DecodeString(`<link>https://example.org/tides</link>`); err == nil {
		fmt.Println(u.Host)
	}
	// Output:
	// example.org
}

func ExampleCustom() {
	// Each child's name is a word of the value.
	words := x.Child("words", x.Custom(
		func(c *x.Cursor) (all []string) {
			for name := range c.Children() {
				all = append(all, name.Local)
			}
			return all
		},
		func(w *x.Writer, all []string) {
			for _, word := range all {
				w.ChildText(word, "")
			}
		}))
	fmt.Println(words.DecodeString(`<words><bold/><italic/></words>`))
	out, err := words.Append(nil, []string{"small"})
	fmt.Println(string(out), err)
	// Output:
	// [bold italic] <nil>
	// <words><small/></words> <nil>
}

// Untyped parts.

func Example_name() {
	properties := x.Child("properties", x.Map("*", x.Name, x.String))
	fmt.Println(properties.DecodeString(`<properties><os>linux</os><arch>arm64</arch></properties>`))
	// Output:
	// map[arch:arm64 os:linux] <nil>
}

func Example_otherAttrs() {
	type Image struct {
		Source string
		Rest   []xml.Attr
	}
	image := x.Child("img", x.Struct(func(i *Image) x.Fields {
		return x.Fields{x.Attr("src", x.String).Into(&i.Source), x.OtherAttrs.Into(&i.Rest)}
	}))
	fmt.Println(image.DecodeString(`<img src="a.png" alt="A"/>`))
	// Output:
	// {a.png [{{ alt} A}]} <nil>
}

func Example_tree() {
	document := x.Child("*", x.Tree)
	root, err := document.DecodeString(`<a><b>old</b></a>`)
	if err != nil {
		log.Fatal(err)
	}
	root.Children[0].Text = "new"
	out, err := document.Append(nil, root)
	fmt.Println(string(out), err)
	// Output:
	// <a><b>new</b></a> <nil>
}

func Example_innerXML() {
	fmt.Println(x.Child("p", x.InnerXML).DecodeString(`<p>H<sub>2</sub>O &amp; ice</p>`))
	// Output:
	// H<sub>2</sub>O &amp; ice <nil>
}

func Example_innerText() {
	fmt.Println(x.Child("p", x.InnerText).DecodeString(`<p>H<sub>2</sub>O &amp; ice</p>`))
	// Output:
	// H2O & ice <nil>
}

func Example_ignore() {
	wellFormed := x.Child("*", x.Ignore)
	fmt.Println(wellFormed.Validate(strings.NewReader(`<a><b/></a>`)))
	fmt.Println(errors.Is(wellFormed.Validate(strings.NewReader(`<a><b></a>`)), x.ErrSyntax))
	// Output:
	// <nil>
	// true
}

// Scalars.

func Example_stringTrimmedCollapsed() {
	for _, scalar := range []x.Decoder[string]{x.String, x.Trimmed, x.Collapsed} {
		text, err := x.Child("a", scalar).DecodeString(`<a> high  <![CDATA[&]]> dry </a>`)
		fmt.Printf("%q %v\n", text, err)
	}
	// Output:
	// " high  & dry " <nil>
	// "high  & dry" <nil>
	// "high & dry" <nil>
}

func Example_bool() {
	fmt.Println(x.Child("a", x.List(x.Bool)).DecodeString(`<a>true FALSE 1 0</a>`))
	// Output:
	// [true false true false] <nil>
}

func Example_intInt64Float64() {
	fmt.Println(x.Child("a", x.Int).DecodeString(`<a> 010 </a>`))
	fmt.Println(x.Child("a", x.Int64).DecodeString(`<a>-9000000000</a>`))
	fmt.Println(x.Child("a", x.Float64).DecodeString(`<a>1.5E3</a>`))
	// Output:
	// 10 <nil>
	// -9000000000 <nil>
	// 1500 <nil>
}

func Example_dateTimeDateDuration() {
	fmt.Println(x.Child("a", x.DateTime).DecodeString(`<a>2026-03-01T08:30:00</a>`))
	fmt.Println(x.Child("a", x.Date).DecodeString(`<a>2026-03-01</a>`))
	fmt.Println(x.Child("a", x.Duration).DecodeString(`<a>P1DT30M</a>`))
	// Output:
	// 2026-03-01 08:30:00 +0000 UTC <nil>
	// 2026-03-01 00:00:00 +0000 UTC <nil>
	// 24h30m0s <nil>
}

func Example_base64Hex() {
	fmt.Println(x.Child("a", x.Base64).DecodeString(`<a>AQ L/</a>`))
	fmt.Println(x.Child("a", x.Hex).DecodeString(`<a>0102ff</a>`))
	// Output:
	// [1 2 255] <nil>
	// [1 2 255] <nil>
}

func Example_qName() {
	fmt.Println(x.Child("code", x.QName).DecodeString(`<code xmlns:e="urn:errors">e:Busy</code>`))
	// Output:
	// {urn:errors Busy} <nil>
}

func ExampleInteger() {
	type Port uint16
	port := x.Child("port", x.Integer[Port]())
	fmt.Println(port.DecodeString(`<port>443</port>`))
	fmt.Println(port.DecodeString(`<port>70000</port>`))
	// Output:
	// 443 <nil>
	// 0 1:1: /port: "70000" is out of range for an unsigned 16-bit integer
}

func ExampleFloat() {
	type Celsius float32
	temperature := x.Child("temperature", x.Float[Celsius]())
	out, err := temperature.Append(nil, 21.3)
	fmt.Println(string(out), err)
	// Output:
	// <temperature>21.3</temperature> <nil>
}

func ExampleTime() {
	published := x.Child("pubDate", x.Time(time.RFC1123Z, time.RFC1123))
	when, err := published.DecodeString(`<pubDate>Tue, 03 Mar 2026 08:00:00 EST</pubDate>`)
	if err != nil {
		log.Fatal(err)
	}
	out, err := published.Append(nil, when)
	fmt.Println(string(out), err)
	// Output:
	// <pubDate>Tue, 03 Mar 2026 08:00:00 -0500</pubDate> <nil>
}

func ExampleEnum() {
	explicit := x.Child("explicit", x.Enum(map[string]bool{"yes": true, "no": false}))
	fmt.Println(explicit.DecodeString(`<explicit>yes</explicit>`))
	fmt.Println(explicit.DecodeString(`<explicit>maybe</explicit>`))
	// Output:
	// true <nil>
	// false 1:1: /explicit: "maybe" is not one of "no", "yes"
}

func ExampleList() {
	box := x.Child("svg", x.Attr("viewBox", x.List(x.Float64)))
	fmt.Println(box.DecodeString(`<svg viewBox="0 0 12.5 40"/>`))
	// Output:
	// [0 0 12.5 40] <nil>
}

func ExampleTextual() {
	host := x.Child("host", x.Textual[netip.Addr]())
	fmt.Println(host.DecodeString(`<host>2001:db8:0::1</host>`))
	// Output:
	// 2001:db8::1 <nil>
}

// Methods that tune.

func ExampleDecoder_Into() {
	type Point struct{ x, y int }
	point := x.Child("point", x.Struct(func(p *Point) x.Fields {
		return x.Fields{x.Attr("x", x.Int).Into(&p.x), x.Attr("y", x.Int).Into(&p.y)}
	}))
	fmt.Println(point.DecodeString(`<point y="2" x="1"/>`))
	// Output:
	// {1 2} <nil>
}

func ExampleDecoder_Default() {
	port := x.Child("server", x.Attr("port", x.Int).Default(80))
	fmt.Println(port.DecodeString(`<server/>`))
	out, err := port.Append(nil, 80)
	fmt.Println(string(out), err)
	// Output:
	// 80 <nil>
	// <server port="80"/> <nil>
}

func ExampleDecoder_OrZero() {
	retries := x.Child("job", x.Attr("retries", x.Int).OrZero())
	fmt.Println(retries.DecodeString(`<job/>`))
	out, err := retries.Append(nil, 0)
	fmt.Println(string(out), err)
	// Output:
	// 0 <nil>
	// <job/> <nil>
}

func ExampleDecoder_First() {
	author := x.Child("book", x.Child("author", x.String).First())
	fmt.Println(author.DecodeString(`<book><author>Strunk</author><author>White</author></book>`))
	// Output:
	// Strunk <nil>
}

func ExampleDecoder_Check() {
	age := x.Child("age", x.Int.Check(func(n int) error {
		if n < 0 {
			return errors.New("must not be negative")
		}
		return nil
	}))
	fmt.Println(age.DecodeString(`<age>-1</age>`))
	// Output:
	// 0 1:1: /age: must not be negative
}

func ExampleDecoder_CDATA() {
	script := x.Child("script", x.String.CDATA())
	out, err := script.Append(nil, "a < b")
	fmt.Println(string(out), err)
	// Output:
	// <script><![CDATA[a < b]]></script> <nil>
}

func ExampleDecoder_Namespace() {
	creator := x.Child("item", x.Child("dc:creator", x.String)).Namespace("dc", "urn:dc")
	fmt.Println(creator.DecodeString(`<item xmlns:other="urn:dc"><other:creator>Ada</other:creator></item>`))
	out, err := creator.Append(nil, "Ada")
	fmt.Println(string(out), err)
	// Output:
	// Ada <nil>
	// <item xmlns:dc="urn:dc"><dc:creator>Ada</dc:creator></item> <nil>
}

func ExampleDecoder_IgnoreCase() {
	width := x.Child("img", x.Attr("width", x.Int)).IgnoreCase()
	fmt.Println(width.DecodeString(`<IMG Width="640"/>`))
	// Output:
	// 640 <nil>
}

func ExampleDecoder_Style() {
	pool := x.Child("ConnectionPool", x.Attr("MaxSize", x.Int)).Style(x.Hyphen, x.Camel)
	out, err := pool.Append(nil, 8)
	fmt.Println(string(out), err)
	// Output:
	// <connection-pool maxSize="8"/> <nil>
}

func ExampleHyphen() {
	fmt.Println(x.Hyphen("URLList"))
	// Output:
	// url-list
}

func ExampleSnake() {
	fmt.Println(x.Snake("URLList"))
	// Output:
	// url_list
}

func ExampleCamel() {
	fmt.Println(x.Camel("URLList"))
	// Output:
	// urlList
}

func ExamplePascal() {
	fmt.Println(x.Pascal("url-list"))
	// Output:
	// UrlList
}

// Methods that run.

func ExampleDecoder_Err() {
	err := x.Child("a", x.Attr("b", x.Child("c", x.Int))).Err()
	fmt.Println(errors.Is(err, x.ErrDefinition))
	// Output:
	// true
}

func ExampleDecoder_Decode() {
	fmt.Println(x.Child("n", x.Int).Decode(strings.NewReader(`<n>42</n>`)))
	// Output:
	// 42 <nil>
}

func ExampleDecoder_DecodeBytes() {
	fmt.Println(x.Child("n", x.Int).DecodeBytes([]byte(`<n>42</n>`)))
	// Output:
	// 42 <nil>
}

func ExampleDecoder_DecodeString() {
	fmt.Println(x.Child("n", x.Int).DecodeString(`<n>42</n>`))
	// Output:
	// 42 <nil>
}

func ExampleDecoder_DecodeFile() {
	names := x.Child("people", x.Many(x.Child("person", x.Child("name", x.String))))
	fmt.Println(names.DecodeFile("examples/people/people.xml"))
	// Output:
	// [Ada Lovelace Alan Turing] <nil>
}

func ExampleDecoder_DecodeInto() {
	type Server struct {
		Host string
		Port int
	}
	server := x.Child("server", x.Struct(func(s *Server) x.Fields {
		return x.Fields{x.Attr("host", x.String).OrZero().Into(&s.Host), x.Attr("port", x.Int).OrZero().Into(&s.Port)}
	}))
	settings := Server{"example.org", 80}
	err := server.DecodeInto(strings.NewReader(`<server port="8080"/>`), &settings)
	fmt.Println(settings, err)
	// Output:
	// {example.org 8080} <nil>
}

func ExampleDecoder_Stream() {
	readings := x.Path("log", x.Child("reading", x.Int))
	r := strings.NewReader(`<log><reading>1</reading><reading>x</reading><reading>3</reading></log>`)
	for n, err := range readings.Stream(r) {
		fmt.Println(n, err)
	}
	// Output:
	// 1 <nil>
	// 0 1:26: /log/reading[2]: "x" is not an integer
	// 3 <nil>
}

func ExampleDecoder_Validate() {
	numbers := x.Child("list", x.Many(x.Child("n", x.Int)))
	fmt.Println(numbers.Validate(strings.NewReader(`<list><n>one</n><n>2</n><n>three</n></list>`)))
	// Output:
	// 1:7: /list/n[1]: "one" is not an integer
	// 1:25: /list/n[3]: "three" is not an integer
}

func ExampleDecoder_Encode() {
	if err := x.Child("dish", x.String).Encode(os.Stdout, "fish & chips"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <dish>fish &amp; chips</dish>
}

func ExampleDecoder_Append() {
	out, err := x.Child("n", x.Int).Append([]byte("body: "), 42)
	fmt.Println(string(out), err)
	// Output:
	// body: <n>42</n> <nil>
}

func ExampleDecoder_EncodeFile() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	note, path := x.Child("note", x.String), filepath.Join(dir, "note.xml")
	fmt.Println(note.EncodeFile(path, "kept"))
	fmt.Println(errors.Is(note.EncodeFile(path, "\x00"), x.ErrValue))
	fmt.Println(note.DecodeFile(path))
	// Output:
	// <nil>
	// true
	// kept <nil>
}

func ExampleDecoder_EncodeStream() {
	from, to := x.Path("log", x.Child("reading", x.Int)), x.Path("values", x.Child("v", x.Attr("n", x.Int)))
	r := strings.NewReader(`<log><reading>1</reading><reading>2</reading></log>`)
	if err := to.EncodeStream(os.Stdout, from.Stream(r)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <values><v n="1"/><v n="2"/></values>
}

func ExampleDecoder_Read() {
	c := x.NewCursor(strings.NewReader(`<range><n>1</n><n>9</n></range>`))
	n := x.Child("n", x.Int)
	c.Child("range", func() { fmt.Println(n.Read(c), "to", n.Read(c)) })
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1 to 9
}

func ExampleDecoder_Each() {
	c := x.NewCursor(strings.NewReader(`<log><unit>cm</unit><n>4</n><n>7</n></log>`))
	c.Child("log", func() {
		unit := c.ChildText("unit")
		for n := range x.Child("n", x.Int).Each(c) {
			fmt.Println(n, unit)
		}
	})
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 4 cm
	// 7 cm
}

func ExampleDecoder_Write() {
	w := x.NewWriter(os.Stdout)
	w.Child("log", func() { x.Many(x.Child("n", x.Int)).Write(w, []int{4, 7}) })
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <log><n>4</n><n>7</n></log>
}

// Options.

func ExampleRejectUnknown() {
	_, err := x.Child("a", x.Attr("id", x.Int)).DecodeString(`<a id="1"><extra/></a>`, x.RejectUnknown())
	fmt.Println(err)
	// Output:
	// 1:11: /a/extra: unknown element <extra>
}

func ExampleOnUnknown() {
	report := x.OnUnknown(func(path string) { fmt.Println("skipped", path) })
	fmt.Println(x.Child("a", x.Attr("id", x.Int)).DecodeString(`<a id="1" lang="en"><extra/></a>`, report))
	// Output:
	// skipped /a/@lang
	// skipped /a/extra
	// 1 <nil>
}

func ExampleStrict() {
	const document = "\n<?xml version='1.0'?><n>1</n>"
	fmt.Println(x.Child("n", x.Int).DecodeString(document))
	_, err := x.Child("n", x.Int).DecodeString(document, x.Strict())
	fmt.Println(errors.Is(err, x.ErrSyntax))
	// Output:
	// 1 <nil>
	// true
}

func ExampleLenient() {
	fmt.Println(x.Child("title", x.String).DecodeString(`<title>R&B caf&eacute;</title>`, x.Lenient()))
	// Output:
	// R&B café <nil>
}

func ExampleCharset() {
	price := x.Child("price", x.String)
	fmt.Println(price.DecodeString("<price>\xa35</price>", x.Charset("latin1")))
	out, err := price.Append(nil, "£5", x.Charset("US-ASCII"))
	fmt.Println(string(out), err)
	// Output:
	// £5 <nil>
	// <?xml version="1.0" encoding="US-ASCII"?><price>&#163;5</price> <nil>
}

func ExampleEntities() {
	fmt.Println(x.Child("a", x.String).DecodeString(`<a>&product; 2</a>`, x.Entities(map[string]string{"product": "Tides"})))
	// Output:
	// Tides 2 <nil>
}

func ExampleFragment() {
	fmt.Println(x.Many(x.Child("n", x.Int)).DecodeString(`<n>1</n> <n>2</n>`, x.Fragment()))
	// Output:
	// [1 2] <nil>
}

func ExampleLimit() {
	_, err := x.Child("a", x.Ignore).DecodeString(`<a><b><c/></b></a>`, x.Limit(x.Limits{Depth: 2}))
	fmt.Println(errors.Is(err, x.ErrLimit))
	// Output:
	// true
}

func ExampleWorkers() {
	r := strings.NewReader("<log>" + strings.Repeat("<n>2</n>", 100_000) + "</log>")
	sum := 0
	for n, err := range x.Path("log", x.Child("n", x.Int)).Stream(r, x.Workers(2)) {
		if err != nil {
			log.Fatal(err)
		}
		sum += n
	}
	fmt.Println(sum)
	// Output:
	// 200000
}

func ExampleIndent() {
	out, err := x.Child("list", x.Many(x.Child("n", x.Int))).Append(nil, []int{1, 2}, x.Indent("  "))
	fmt.Println(string(out), err)
	// Output:
	// <list>
	//   <n>1</n>
	//   <n>2</n>
	// </list> <nil>
}

func ExampleProlog() {
	out, err := x.Child("n", x.Int).Append(nil, 1, x.Prolog(xml.Header))
	fmt.Println(string(out), err)
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?>
	// <n>1</n> <nil>
}

func ExampleExpand() {
	lookup := func(name string) (string, bool) { return "/home/ada", name == "HOME" }
	fmt.Println(x.Child("dir", x.String).DecodeString(`<dir>${HOME}/${other}</dir>`, x.Expand(lookup)))
	// Output:
	// /home/ada/${other} <nil>
}

// Errors.

func ExampleError() {
	_, err := x.Child("list", x.Many(x.Child("n", x.Int))).DecodeString("<list>\n  <n>1</n>\n  <n>x</n>\n</list>")
	if e, ok := errors.AsType[*x.Error](err); ok {
		fmt.Println(e.Line, e.Column, e.Path, errors.Is(e, x.ErrValue))
		fmt.Println(e.Unwrap())
		fmt.Println(e.Error())
	}
	// Output:
	// 3 3 /list/n[2] true
	// "x" is not an integer
	// 3:3: /list/n[2]: "x" is not an integer
}

// The cursor.

func ExampleNewCursor() {
	c := x.NewCursor(strings.NewReader(`<order id="7"><note>by Friday</note></order>`))
	c.Child("order", func() { fmt.Println(c.Attr("id"), c.ChildText("note")) })
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 7 by Friday
}

func ExampleCursor_Child() {
	c := x.NewCursor(strings.NewReader(`<a><b>deep</b></a>`))
	c.Child("a", func() {
		c.Child("b", func() { fmt.Println(c.Text()) })
	})
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// deep
}

func ExampleCursor_OptionalChild() {
	c := x.NewCursor(strings.NewReader(`<page><body/></page>`))
	c.Child("page", func() { fmt.Println(c.OptionalChild("head", c.Skip), c.OptionalChild("body", c.Skip)) })
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// false true
}

func ExampleCursor_ChildText() {
	c := x.NewCursor(strings.NewReader(`<trip><stop>Leith</stop><stop>Oban</stop></trip>`))
	c.Child("trip", func() { fmt.Println(c.ChildText("stop"), "to", c.ChildText("stop")) })
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Leith to Oban
}

func ExampleCursor_Children() {
	c := x.NewCursor(strings.NewReader(`<sum><add>5</add><take>2</take><end/></sum>`))
	c.Child("sum", func() {
		for name := range c.Children("add", "take") {
			fmt.Println(name.Local, c.Text())
		}
		c.Child("end", c.Skip)
	})
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// add 5
	// take 2
}

func ExampleCursor_Find() {
	c := x.NewCursor(strings.NewReader(`<zoo><cat>Tom</cat><dog>Rex</dog><cat>Kit</cat></zoo>`))
	c.Child("zoo", func() {
		for range c.Find("cat") {
			fmt.Println(c.Text())
		}
	})
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Tom
	// Kit
}

func ExampleCursor_Attr() {
	c := x.NewCursor(strings.NewReader(`<depth unit="m">12</depth>`))
	c.Child("depth", func() { fmt.Println(c.Text(), c.Attr("unit")) })
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 12 m
}

func ExampleCursor_LookupAttr() {
	c := x.NewCursor(strings.NewReader(`<depth/>`))
	c.Child("depth", func() {
		unit, ok := c.LookupAttr("unit")
		fmt.Printf("%q %v\n", unit, ok)
	})
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// "" false
}

func ExampleCursor_Text() {
	c := x.NewCursor(strings.NewReader(`<p>H<sub>2</sub>O</p>`))
	c.Child("p", func() { fmt.Println(c.Text(), c.ChildText("sub"), c.Text()) })
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// H 2 O
}

func ExampleCursor_TextReader() {
	c := x.NewCursor(strings.NewReader(`<blob>any &lt;size&gt;</blob>`))
	c.Child("blob", func() {
		_, err := io.Copy(os.Stdout, c.TextReader())
		c.Fail(err)
	})
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// any <size>
}

func ExampleCursor_Peek() {
	c := x.NewCursor(strings.NewReader(`<feed/>`))
	if root, ok := c.Peek(); ok {
		c.Child(root.Local, func() { fmt.Println("inside", root.Local) })
	}
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// inside feed
}

func ExampleCursor_Skip() {
	c := x.NewCursor(strings.NewReader(`<book><title>Tides</title><chapter/><chapter/></book>`))
	c.Child("book", func() {
		fmt.Println(c.ChildText("title"))
		c.Skip()
	})
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Tides
}

func ExampleCursor_Fail() {
	c := x.NewCursor(strings.NewReader(`<save version="9"/>`))
	c.Child("save", func() {
		if version := c.Attr("version"); version != "1" {
			c.Fail(fmt.Errorf("version %s is not supported", version))
		}
	})
	fmt.Println(c.Close())
	// Output:
	// 1:1: /save: version 9 is not supported
}

func ExampleCursor_Err() {
	c := x.NewCursor(strings.NewReader(`<a/>`))
	c.Child("a", func() {
		c.Attr("id")
		fmt.Println(errors.Is(c.Err(), x.ErrMissing))
	})
	// Output:
	// true
}

func ExampleCursor_Close() {
	c := x.NewCursor(strings.NewReader(`<a><unread/></a>`))
	c.Child("a", func() {})
	fmt.Println(errors.Is(c.Close(), x.ErrUnexpected))
	// Output:
	// true
}

func ExampleCursor_Path() {
	c := x.NewCursor(strings.NewReader(`<a><b/></a>`))
	c.Child("a", func() {
		c.Child("b", func() { fmt.Println(c.Path()) })
	})
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// /a/b
}

func ExampleCursor_Position() {
	c := x.NewCursor(strings.NewReader("<a>\n  <b/>\n</a>"))
	c.Child("a", func() {
		c.Child("b", func() { fmt.Println(c.Position()) })
	})
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 2 3
}

func ExampleCursor_Token() {
	var v struct {
		Title string `xml:"title"`
	}
	c := x.NewCursor(strings.NewReader(`<item><title>R&B</title></item>`), x.Lenient())
	err := xml.NewTokenDecoder(c).Decode(&v)
	fmt.Println(v.Title, errors.Join(err, c.Close()))
	// Output:
	// R&B <nil>
}

// The writer.

func ExampleNewWriter() {
	w := x.NewWriter(os.Stdout, x.Indent("  "))
	w.Child("order", func() { w.ChildText("note", "by Friday") })
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <order>
	//   <note>by Friday</note>
	// </order>
}

func ExampleWriter_Child() {
	w := x.NewWriter(os.Stdout)
	w.Child("a", func() { w.Child("b", func() {}) })
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <a><b/></a>
}

func ExampleWriter_ChildText() {
	w := x.NewWriter(os.Stdout)
	w.ChildText("test", "1 < 2")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <test>1 &lt; 2</test>
}

func ExampleWriter_Attr() {
	w := x.NewWriter(os.Stdout)
	w.Child("a", func() { w.Attr("href", "/?p=1&q=2") })
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <a href="/?p=1&amp;q=2"/>
}

func ExampleWriter_Text() {
	w := x.NewWriter(os.Stdout)
	w.Child("p", func() {
		w.Text("H")
		w.ChildText("sub", "2")
		w.Text("O")
	})
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <p>H<sub>2</sub>O</p>
}

func ExampleWriter_Comment() {
	w := x.NewWriter(os.Stdout)
	w.Child("list", func() { w.Comment(" none yet ") })
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <list><!-- none yet --></list>
}

func ExampleWriter_Namespace() {
	w := x.NewWriter(os.Stdout)
	w.Namespace("dc", "urn:dc")
	w.ChildText("dc:title", "Tides")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <dc:title xmlns:dc="urn:dc">Tides</dc:title>
}

func ExampleWriter_Fail() {
	w := x.NewWriter(io.Discard)
	w.Child("order", func() { w.Fail(errors.New("no lines")) })
	fmt.Println(w.Close())
	// Output:
	// /order: no lines
}

func ExampleWriter_Err() {
	w := x.NewWriter(io.Discard)
	w.ChildText("bell", "\a")
	fmt.Println(errors.Is(w.Err(), x.ErrValue))
	// Output:
	// true
}

func ExampleWriter_Close() {
	w := x.NewWriter(os.Stdout)
	w.ChildText("a", "sent on Close")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <a>sent on Close</a>
}

// Nodes.

func ExampleNode_Child() {
	n, err := x.Child("*", x.Tree).DecodeString(`<html><head><title>Tides</title></head></html>`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q %q\n", n.Child("head").Child("title").Text, n.Child("body").Child("p").Text)
	// Output:
	// "Tides" ""
}

func ExampleNode_All() {
	n, err := x.Child("*", x.Tree).DecodeString(`<ul><li>ebb</li><hr/><li>flood</li></ul>`)
	if err != nil {
		log.Fatal(err)
	}
	for item := range n.All("li") {
		fmt.Println(item.Text)
	}
	// Output:
	// ebb
	// flood
}

func ExampleNode_Descendants() {
	n, err := x.Child("*", x.Tree).DecodeString(`<doc><h>One</h><sec><h>Two</h></sec></doc>`)
	if err != nil {
		log.Fatal(err)
	}
	for heading := range n.Descendants("h") {
		fmt.Println(heading.Text)
	}
	// Output:
	// One
	// Two
}

func ExampleNode_Attr() {
	n, err := x.Child("*", x.Tree).DecodeString(`<p xml:lang="en"/>`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n.Attr("xml:lang"))
	// Output:
	// en
}

func ExampleNode_LookupAttr() {
	n, err := x.Child("*", x.Tree).DecodeString(`<input checked=""/>`)
	if err != nil {
		log.Fatal(err)
	}
	_, checked := n.LookupAttr("checked")
	fmt.Println(checked)
	// Output:
	// true
}

func ExampleNode_InnerText() {
	n, err := x.Child("*", x.Tree).DecodeString(`<p>H<sub>2</sub>O</p>`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n.InnerText())
	// Output:
	// H2O
}

func ExampleNode_Equal() {
	pair, err := x.Many(x.Child("*", x.Tree)).DecodeString(`<a xmlns="urn:a" b="1" c="2"/><p:a xmlns:p="urn:a" c="2" b="1"/>`, x.Fragment())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(pair[0].Equal(pair[1]))
	// Output:
	// true
}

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

func ExampleNode_String() {
	n, _ := x.Child("*", x.Tree).DecodeString(`<p xmlns:h="urn:h">one <h:b id='1'>two</h:b></p>`)
	fmt.Println(n.Child("h:b"))
	// Output: <h:b xmlns:h="urn:h" id="1">two</h:b>
}
