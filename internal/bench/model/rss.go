package model

import (
	"strings"
	"time"

	"github.com/xmlcomb/x"
)

// Feed is an RSS 2.0 feed, with the extensions that podcasts use.
type Feed struct {
	Version string  `xml:"version,attr,omitempty"`
	Channel Channel `xml:"channel"`
}

// Channel is a feed's content. In encoding/xml a tag without a namespace
// matches any, so here and in Item the fields with one come first.
type Channel struct {
	AtomLinks   []AtomLink `xml:"http://www.w3.org/2005/Atom link"`
	ShortTitle  string     `xml:"http://www.itunes.com/dtds/podcast-1.0.dtd title,omitempty"`
	Author      string     `xml:"http://www.itunes.com/dtds/podcast-1.0.dtd author,omitempty"`
	Summary     string     `xml:"http://www.itunes.com/dtds/podcast-1.0.dtd summary,omitempty"`
	Title       string     `xml:"title"`
	Link        string     `xml:"link,omitempty"`
	Description string     `xml:"description,omitempty"`
	Language    string     `xml:"language,omitempty"`
	Copyright   string     `xml:"copyright,omitempty"`
	Updated     FeedTime   `xml:"lastBuildDate"`
	Items       []Item     `xml:"item"`
}

// AtomLink points to the feed itself or to a related one.
type AtomLink struct {
	Href string `xml:"href,attr"`
	Rel  string `xml:"rel,attr,omitempty"`
}

// Item is a post or an episode.
type Item struct {
	ShortTitle  string      `xml:"http://www.itunes.com/dtds/podcast-1.0.dtd title,omitempty"`
	Title       string      `xml:"title,omitempty"`
	Link        string      `xml:"link,omitempty"`
	Description string      `xml:"description,omitempty"`
	Published   FeedTime    `xml:"pubDate"`
	Enclosures  []Enclosure `xml:"enclosure"`
	GUID        *GUID       `xml:"guid"`
	Categories  []string    `xml:"category"`
	Author      string      `xml:"http://www.itunes.com/dtds/podcast-1.0.dtd author,omitempty"`
	Subtitle    string      `xml:"http://www.itunes.com/dtds/podcast-1.0.dtd subtitle,omitempty"`
	Summary     string      `xml:"http://www.itunes.com/dtds/podcast-1.0.dtd summary,omitempty"`
	Duration    string      `xml:"http://www.itunes.com/dtds/podcast-1.0.dtd duration,omitempty"`
	EpisodeType string      `xml:"http://www.itunes.com/dtds/podcast-1.0.dtd episodeType,omitempty"`
	Content     string      `xml:"http://purl.org/rss/1.0/modules/content/ encoded,omitempty"`
}

// Enclosure is an attached file.
type Enclosure struct {
	URL    string `xml:"url,attr"`
	Length int64  `xml:"length,attr,omitempty"`
	Type   string `xml:"type,attr,omitempty"`
}

// GUID identifies an item.
type GUID struct {
	IsLink *bool  `xml:"isPermaLink,attr"`
	Value  string `xml:",chardata"`
}

// RSSDocument describes a whole feed.
var RSSDocument = x.Child("rss", feed).
	Namespace("atom", "http://www.w3.org/2005/Atom").
	Namespace("itunes", "http://www.itunes.com/dtds/podcast-1.0.dtd").
	Namespace("content", "http://purl.org/rss/1.0/modules/content/")

var feed = x.Struct(func(f *Feed) x.Fields {
	return x.Fields{
		attrOrZero("version", x.String).Into(&f.Version),
		x.Child("channel", channel).Into(&f.Channel),
	}
})

var channel = x.Struct(func(c *Channel) x.Fields {
	return x.Fields{
		children("atom:link", atomLink).Into(&c.AtomLinks),
		childOrZero("itunes:title", x.String).Into(&c.ShortTitle),
		childOrZero("itunes:author", x.String).Into(&c.Author),
		childOrZero("itunes:summary", x.String).Into(&c.Summary),
		x.Child("title", x.String).Into(&c.Title),
		childOrZero("link", x.String).Into(&c.Link),
		childOrZero("description", x.String).Into(&c.Description),
		childOrZero("language", x.String).Into(&c.Language),
		childOrZero("copyright", x.String).Into(&c.Copyright),
		childOrZero("lastBuildDate", feedTime).Into(&c.Updated.Time),
		children("item", item).Into(&c.Items),
	}
})

var atomLink = x.Struct(func(l *AtomLink) x.Fields {
	return x.Fields{
		x.Attr("href", x.String).Into(&l.Href),
		attrOrZero("rel", x.String).Into(&l.Rel),
	}
})

var item = x.Struct(func(i *Item) x.Fields {
	return x.Fields{
		childOrZero("itunes:title", x.String).Into(&i.ShortTitle),
		childOrZero("title", x.String).Into(&i.Title),
		childOrZero("link", x.String).Into(&i.Link),
		childOrZero("description", x.String).Into(&i.Description),
		childOrZero("pubDate", feedTime).Into(&i.Published.Time),
		children("enclosure", enclosure).Into(&i.Enclosures),
		optionalChild("guid", guid).Into(&i.GUID),
		children("category", x.String).Into(&i.Categories),
		childOrZero("itunes:author", x.String).Into(&i.Author),
		childOrZero("itunes:subtitle", x.String).Into(&i.Subtitle),
		childOrZero("itunes:summary", x.String).Into(&i.Summary),
		childOrZero("itunes:duration", x.String).Into(&i.Duration),
		childOrZero("itunes:episodeType", x.String).Into(&i.EpisodeType),
		childOrZero("content:encoded", x.String).Into(&i.Content),
	}
})

var enclosure = x.Struct(func(e *Enclosure) x.Fields {
	return x.Fields{
		x.Attr("url", x.String).Into(&e.URL),
		attrOrZero("length", x.Int64).Into(&e.Length),
		attrOrZero("type", x.String).Into(&e.Type),
	}
})

var guid = x.Struct(func(g *GUID) x.Fields {
	return x.Fields{
		x.Optional(x.Attr("isPermaLink", x.Bool)).Into(&g.IsLink),
		x.String.Into(&g.Value),
	}
})

var feedTime = x.Time(time.RFC1123Z, feedLayout, "Mon, 2 Jan 2006 15:04:05 MST")

const feedLayout = "Mon, 2 Jan 2006 15:04:05 -0700"

// time.Parse gives a zone name its offset only where it is the local zone.
var zoneOffsets = map[string]string{
	"GMT": "+0000", "UTC": "+0000", "EST": "-0500", "EDT": "-0400", "CST": "-0600",
	"CDT": "-0500", "MST": "-0700", "MDT": "-0600", "PST": "-0800", "PDT": "-0700",
}

// FeedTime is a time in RFC 822's form.
type FeedTime struct{ Time time.Time }

// UnmarshalText implements encoding.TextUnmarshaler.
func (t *FeedTime) UnmarshalText(text []byte) (err error) {
	s := strings.TrimSpace(string(text))
	zone := strings.LastIndexByte(s, ' ') + 1
	if offset, ok := zoneOffsets[s[zone:]]; ok {
		s = s[:zone] + offset
	}
	t.Time, err = time.Parse(feedLayout, s)
	return err
}

// MarshalText implements encoding.TextMarshaler.
func (t FeedTime) MarshalText() ([]byte, error) { return t.Time.AppendFormat(nil, time.RFC1123Z), nil }
