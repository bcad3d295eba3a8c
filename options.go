package x

import (
	"slices"
	"sync"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/scan"
)

// Option changes how one call reads or writes. An option that does not apply to the call,
// and the zero Option, do nothing. Of two that disagree, the later wins.
type Option struct {
	apply func(*config)
}

type config struct {
	read  decode.Options
	write encode.Options
}

var configs = sync.Pool{New: func() any { return new(config) }}

func configure(opts []Option) config {
	if len(opts) == 0 {
		return config{}
	}
	// What the options write to is on the heap; reusing it keeps calls free of allocation.
	scratch := configs.Get().(*config)
	for _, o := range opts {
		if o.apply != nil {
			o.apply(scratch)
		}
	}
	c := *scratch
	*scratch = config{}
	configs.Put(scratch)
	return c
}

// configureWriting sets o, which is zero, to the options of a write, with those that reading shares.
func configureWriting(o *encode.Options, opts []Option) {
	if len(opts) > 0 {
		c := configure(opts)
		*o = c.write
		o.Lenient, o.Context = c.read.Mode == scan.Lenient, c.read.Context
	}
}

// RejectUnknown makes a child, attribute or text that nothing claims an [ErrUnexpected].
// Namespace declarations and xsi: attributes are never unknown, nor is what [Ignore] covers
// or [Descendant] searches.
func RejectUnknown() Option { return Option{func(c *config) { c.read.RejectUnknown = true }} }

// OnUnknown calls report with the path of each thing that [RejectUnknown] would refuse:
// "/a/b", "/a/@c" or "/a/text()".
func OnUnknown(report func(path string)) Option {
	return Option{func(c *config) { c.read.OnUnknown = report }}
}

// Strict accepts what XML 1.0 and Namespaces 1.0 accept, and no more. By default x also reads
// what is ordinary and unambiguous, such as a blank line before the declaration.
func Strict() Option { return Option{func(c *config) { c.read.Mode = scan.Strict }} }

// Lenient also accepts what dirty feeds hold: HTML's entities, a bare '&', undeclared prefixes,
// control characters, stray Windows-1252 bytes, a broken DTD, a server's message before the
// declaration and junk after the root; docs/input.md has the list. It never invents structure.
//
// On writing it lets undeclared prefixes through, and mends the markup of an [InnerXML].
func Lenient() Option { return Option{func(c *config) { c.read.Mode = scan.Lenient }} }

// Charset names the encoding. On reading it overrides the document's label, though not a
// byte-order mark. On writing it adds a declaration, and characters that the encoding lacks
// become references.
func Charset(name string) Option {
	return Option{func(c *config) { c.read.Charset, c.write.Charset = name, name }}
}

// Entities gives the text of entities that the document uses but does not declare, by name.
// The text is never parsed as markup.
func Entities(texts map[string]string) Option {
	return Option{func(c *config) { c.read.Entities = texts }}
}

// Fragment allows any number of root elements, on reading and writing, and text between them
// if the description has a place for it.
func Fragment() Option {
	return Option{func(c *config) { c.read.Fragment, c.write.Fragment = true, true }}
}

// Limits bound what a document may demand. A zero field means the default.
type Limits struct {
	// Depth is how deep elements may nest, on writing too, which catches cycles. The default is 10,000.
	// Writing, and reading into values, stop at 100,000 whatever it says.
	Depth int
	// Attrs is how many attributes an element may have. The default is 10,000.
	Attrs int
	// Name is the longest name, in bytes. The default is 64 KiB.
	Name int64
	// Value is the longest text or attribute value held in memory, in bytes. Text that is skipped
	// or goes through [Cursor.TextReader] is not held. The default is 128 MiB.
	Value int64
	// Expansion is how many bytes entities, attribute defaults and copies of long namespace
	// declarations may add, beyond ten times the input read or the rest of the output.
	// The default is 1 MiB.
	Expansion int64
}

// Limit sets the limits. Passing one is an [ErrLimit].
func Limit(limits Limits) Option {
	return Option{func(c *config) { c.read.Limits, c.write.Limits = scan.Limits(limits), scan.Limits(limits) }}
}

// Workers makes [Decoder.Stream] parse and decode on n goroutines. Records, their order, errors
// and positions are those of one worker, and the loop's body still runs on the caller's goroutine.
//
// Functions given to Convert, Check, Custom and [Expand] then run concurrently, and may see a
// record twice, or one that is never yielded. The stream reads ahead by about half a megabyte
// a worker, so records from a slow source come in batches. It keeps to one goroutine with
// [OnUnknown], [Ref], [Descendant], a streamed [Sequence], or a DTD that declares entities or defaults,
// and over stretches that use [Entities].
func Workers(n int) Option { return Option{func(c *config) { c.read.Workers = n }} }

// Indent puts each element on its own line, with unit, which is white space, once for each level.
// Nothing is added inside an element that has text or says xml:space="preserve", nor in an [InnerXML].
// In a [Tree] it replaces the white space between elements, as xmllint --format does.
func Indent(unit string) Option { return Option{func(c *config) { c.write.Indent = unit }} }

// Prolog writes text before the root: a declaration such as [encoding/xml.Header], a DOCTYPE,
// comments. It must be well-formed. An encoding that it declares is the one written.
func Prolog(text string) Option { return Option{func(c *config) { c.write.Prolog = text }} }

// ReplaceInvalid writes replacement in place of each character that XML cannot hold, such as ESC or
// NUL, and of each byte that is not UTF-8; "" drops them. It applies to text, attribute values,
// comments and markup, which then do not read back as they were. Without it they are an [ErrValue].
func ReplaceInvalid(replacement string) Option {
	return Option{func(c *config) { c.write.Replacement = &replacement }}
}

// LongEndTags writes an empty element as <script></script> and not <script/>, if its local name is
// one of those given. With none, it applies to every element. An [InnerXML] keeps its own spelling.
func LongEndTags(names ...string) Option {
	names = slices.Clone(names)
	applies := func(local string) bool { return len(names) == 0 || slices.Contains(names, local) }
	return Option{func(c *config) { c.write.LongEnd = applies }}
}

// FlushEach makes [Decoder.EncodeStream] send the document's start, and then each record, at once, as
// [Writer.Flush] does. Without it, output is sent in batches of about 32 KiB.
func FlushEach() Option { return Option{func(c *config) { c.write.FlushEach = true }} }

// Expand replaces ${name} in text and attribute values as they are read, with what lookup
// returns; [os.LookupEnv] fits. The replacement is text, and is not expanded again.
// Names that lookup does not know stay as they are.
func Expand(lookup func(name string) (string, bool)) Option {
	return Option{func(c *config) { c.read.Expand = lookup }}
}
