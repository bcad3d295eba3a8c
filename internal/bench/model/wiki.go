package model

import (
	"time"

	"github.com/xmlcomb/x"
)

// Wiki is a MediaWiki export.
type Wiki struct {
	Version string `xml:"version,attr,omitempty"`
	Site    *Site  `xml:"siteinfo"`
	Pages   []Page `xml:"page"`
}

// Site is the wiki that was exported.
type Site struct {
	Name       string          `xml:"sitename,omitempty"`
	Database   string          `xml:"dbname,omitempty"`
	Base       string          `xml:"base,omitempty"`
	Generator  string          `xml:"generator,omitempty"`
	Namespaces []WikiNamespace `xml:"namespaces>namespace"`
}

// WikiNamespace is a kind of page.
type WikiNamespace struct {
	Key  int    `xml:"key,attr"`
	Name string `xml:",chardata"`
}

// Page is an article and its history.
type Page struct {
	Title     string     `xml:"title"`
	Namespace int        `xml:"ns,omitempty"`
	ID        int64      `xml:"id,omitempty"`
	Redirect  *Redirect  `xml:"redirect"`
	Revisions []Revision `xml:"revision"`
}

// Redirect names the page that another stands for.
type Redirect struct {
	Title string `xml:"title,attr,omitempty"`
}

// Revision is one version of a page.
type Revision struct {
	ID          int64        `xml:"id,omitempty"`
	ParentID    int64        `xml:"parentid,omitempty"`
	Timestamp   time.Time    `xml:"timestamp"`
	Contributor *Contributor `xml:"contributor"`
	Minor       *struct{}    `xml:"minor"`
	Comment     string       `xml:"comment,omitempty"`
	Model       string       `xml:"model,omitempty"`
	Format      string       `xml:"format,omitempty"`
	Text        string       `xml:"text,omitempty"`
	SHA1        string       `xml:"sha1,omitempty"`
}

// Contributor is an account or an address.
type Contributor struct {
	Username string `xml:"username,omitempty"`
	ID       int64  `xml:"id,omitempty"`
	IP       string `xml:"ip,omitempty"`
}

// WikiDocument describes a whole export.
var WikiDocument = x.Child("mediawiki", wiki)

var wiki = x.Struct(func(w *Wiki) x.Fields {
	return x.Fields{
		attrOrZero("version", x.String).Into(&w.Version),
		optionalChild("siteinfo", site).Into(&w.Site),
		children("page", page).Into(&w.Pages),
	}
})

var site = x.Struct(func(s *Site) x.Fields {
	return x.Fields{
		childOrZero("sitename", x.String).Into(&s.Name),
		childOrZero("dbname", x.String).Into(&s.Database),
		childOrZero("base", x.String).Into(&s.Base),
		childOrZero("generator", x.String).Into(&s.Generator),
		x.Path("namespaces", children("namespace", wikiNamespace)).Into(&s.Namespaces),
	}
})

var wikiNamespace = x.Struct(func(n *WikiNamespace) x.Fields {
	return x.Fields{
		x.Attr("key", x.Int).Into(&n.Key),
		x.String.Into(&n.Name),
	}
})

var page = x.Struct(func(p *Page) x.Fields {
	return x.Fields{
		x.Child("title", x.String).Into(&p.Title),
		childOrZero("ns", x.Int).Into(&p.Namespace),
		childOrZero("id", x.Int64).Into(&p.ID),
		optionalChild("redirect", redirect).Into(&p.Redirect),
		children("revision", revision).Into(&p.Revisions),
	}
})

var redirect = x.Struct(func(r *Redirect) x.Fields {
	return x.Fields{
		attrOrZero("title", x.String).Into(&r.Title),
	}
})

var revision = x.Struct(func(r *Revision) x.Fields {
	return x.Fields{
		childOrZero("id", x.Int64).Into(&r.ID),
		childOrZero("parentid", x.Int64).Into(&r.ParentID),
		x.Child("timestamp", x.DateTime).Into(&r.Timestamp),
		optionalChild("contributor", contributor).Into(&r.Contributor),
		optionalChild("minor", x.Ignore).Into(&r.Minor),
		childOrZero("comment", x.String).Into(&r.Comment),
		childOrZero("model", x.String).Into(&r.Model),
		childOrZero("format", x.String).Into(&r.Format),
		childOrZero("text", x.String).Into(&r.Text),
		childOrZero("sha1", x.String).Into(&r.SHA1),
	}
})

var contributor = x.Struct(func(c *Contributor) x.Fields {
	return x.Fields{
		childOrZero("username", x.String).Into(&c.Username),
		childOrZero("id", x.Int64).Into(&c.ID),
		childOrZero("ip", x.String).Into(&c.IP),
	}
})
