package main

import (
	"cmp"
	"strings"

	"github.com/xmlcomb/x"
)

// Feed is a feed in any of the formats.
type Feed struct {
	Title, Link string
	Items       []Item
}

// Item is an article or an episode.
type Item struct {
	Title, Link, Summary, Author string
	Date                         Date
	Media, Duration              string
}

// link is Atom's, whose rel says what it leads to.
type link struct{ rel, href string }

// text is a child as feeds have them: often absent, at times repeated or holding stray markup.
func text(name string) x.Decoder[string] {
	collapse := func(s string) (string, error) { return strings.Join(strings.Fields(s), " "), nil }
	return x.Child(name, x.Convert(x.InnerText, collapse, nil)).First().OrZero()
}

// best is the first of the named children that has text.
func best(first, second string) x.Decoder[string] {
	both := x.Struct(func(s *[2]string) x.Fields {
		return x.Fields{text(first).Into(&s[0]), text(second).Into(&s[1])}
	})
	return x.Convert(both, func(s [2]string) (string, error) { return cmp.Or(s[0], s[1]), nil }, nil)
}

func href(links []link, rel string) string {
	for _, l := range links {
		if l.rel == rel {
			return l.href
		}
	}
	return ""
}

// RSS 1.0 and 2.0 differ in where the items stand, and little in what they hold.
var (
	rssItem = x.Struct(func(i *Item) x.Fields {
		return x.Fields{
			best("title", "itunes:title").Into(&i.Title),
			text("link").Into(&i.Link),
			best("description", "itunes:summary").Into(&i.Summary),
			best("dc:creator", "itunes:author").Into(&i.Author),
			x.Convert(best("pubDate", "dc:date"), parseDate, nil).Into(&i.Date),
			x.Child("enclosure", x.Attr("url", x.Trimmed).OrZero()).First().OrZero().Into(&i.Media),
			text("itunes:duration").Into(&i.Duration),
		}
	})
	rss2 = x.Child("rss", x.Child("channel", x.Struct(func(f *Feed) x.Fields {
		return x.Fields{
			text("title").Into(&f.Title),
			text("link").Into(&f.Link),
			x.Many(x.Child("item", rssItem)).Into(&f.Items),
		}
	})))
	rss1 = x.Child("RDF", x.Struct(func(f *Feed) x.Fields {
		return x.Fields{
			x.Path("{*}channel", text("title")).Into(&f.Title),
			x.Path("{*}channel", text("link")).Into(&f.Link),
			x.Many(x.Child("{*}item", rssItem)).Into(&f.Items),
		}
	}))
)

// linked is a value whose links are yet to be sorted by their rel.
type linked[T any] struct {
	value T
	links []link
}

var (
	atomLinks = x.Many(x.Child("link", x.Struct(func(l *link) x.Fields {
		return x.Fields{
			x.Attr("rel", x.Trimmed).Default("alternate").Into(&l.rel),
			x.Attr("href", x.Trimmed).OrZero().Into(&l.href),
		}
	})))
	atomEntry = x.Convert(x.Struct(func(e *linked[Item]) x.Fields {
		return x.Fields{
			text("title").Into(&e.value.Title),
			best("summary", "content").Into(&e.value.Summary),
			x.Child("author", text("name")).First().OrZero().Into(&e.value.Author),
			x.Convert(best("published", "updated"), parseDate, nil).Into(&e.value.Date),
			text("itunes:duration").Into(&e.value.Duration),
			atomLinks.Into(&e.links),
		}
	}), func(e linked[Item]) (Item, error) {
		e.value.Link, e.value.Media = href(e.links, "alternate"), href(e.links, "enclosure")
		return e.value, nil
	}, nil)
	atom = x.Child("feed", x.Convert(x.Struct(func(f *linked[Feed]) x.Fields {
		return x.Fields{
			text("title").Into(&f.value.Title),
			x.Many(x.Child("entry", atomEntry)).Into(&f.value.Items),
			atomLinks.Into(&f.links),
		}
	}), func(f linked[Feed]) (Feed, error) {
		f.value.Link = href(f.links, "alternate")
		return f.value, nil
	}, nil))
)

var feed = x.OneOf(rss2, rss1, atom).
	IgnoreCase().
	Namespace("dc", "http://purl.org/dc/elements/1.1/").
	Namespace("itunes", "http://www.itunes.com/dtds/podcast-1.0.dtd",
		"http://www.itunes.com/DTDs/Podcast-1.0.dtd", "https://www.itunes.com/dtds/podcast-1.0.dtd")
