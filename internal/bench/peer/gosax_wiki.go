package peer

import (
	"io"

	"github.com/xmlcomb/x/internal/bench/model"
)

// GosaxWiki decodes a MediaWiki export with gosax.
func GosaxWiki(r io.Reader) (model.Wiki, error) { return withSAX(r, (*sax).wiki) }

func (s *sax) wiki(w *model.Wiki) {
	for s.attr() {
		if string(s.key) == "version" {
			w.Version = s.attrString()
		}
	}
	for s.child() {
		switch string(s.name) {
		case "page":
			s.page(grow(&w.Pages))
		case "siteinfo":
			w.Site = new(model.Site)
			s.site(w.Site)
		default:
			s.skip()
		}
	}
}

func (s *sax) site(site *model.Site) {
	for s.child() {
		switch string(s.name) {
		case "sitename":
			site.Name = s.textString()
		case "dbname":
			site.Database = s.textString()
		case "base":
			site.Base = s.textString()
		case "generator":
			site.Generator = s.textString()
		case "namespaces":
			for s.child() {
				s.namespace(grow(&site.Namespaces))
			}
		default:
			s.skip()
		}
	}
}

func (s *sax) namespace(n *model.WikiNamespace) {
	for s.attr() {
		if string(s.key) == "key" {
			n.Key = s.int(s.value)
		}
	}
	n.Name = s.textString()
}

func (s *sax) page(p *model.Page) {
	for s.child() {
		switch string(s.name) {
		case "title":
			p.Title = s.textString()
		case "ns":
			p.Namespace = s.int(s.textBytes())
		case "id":
			p.ID = s.int64(s.textBytes())
		case "redirect":
			p.Redirect = new(model.Redirect)
			s.redirect(p.Redirect)
		case "revision":
			s.revision(grow(&p.Revisions))
		default:
			s.skip()
		}
	}
}

func (s *sax) redirect(r *model.Redirect) {
	for s.attr() {
		if string(s.key) == "title" {
			r.Title = s.attrString()
		}
	}
	s.skip()
}

func (s *sax) revision(r *model.Revision) {
	for s.child() {
		switch string(s.name) {
		case "id":
			r.ID = s.int64(s.textBytes())
		case "parentid":
			r.ParentID = s.int64(s.textBytes())
		case "timestamp":
			r.Timestamp = s.time(s.textBytes())
		case "contributor":
			r.Contributor = new(model.Contributor)
			s.contributor(r.Contributor)
		case "minor":
			r.Minor = new(struct{})
			s.skip()
		case "comment":
			r.Comment = s.textString()
		case "model":
			r.Model = s.textString()
		case "format":
			r.Format = s.textString()
		case "text":
			r.Text = s.textString()
		case "sha1":
			r.SHA1 = s.textString()
		default:
			s.skip()
		}
	}
}

func (s *sax) contributor(c *model.Contributor) {
	for s.child() {
		switch string(s.name) {
		case "username":
			c.Username = s.textString()
		case "id":
			c.ID = s.int64(s.textBytes())
		case "ip":
			c.IP = s.textString()
		default:
			s.skip()
		}
	}
}
