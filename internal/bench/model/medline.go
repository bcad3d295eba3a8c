package model

import "github.com/xmlcomb/x"

// Medline is a set of MEDLINE citations.
type Medline struct {
	Citations []Citation `xml:"MedlineCitation"`
	Deleted   []int64    `xml:"DeleteCitation>PMID"`
}

// Citation is the index entry of an article.
type Citation struct {
	Owner     string      `xml:"Owner,attr,omitempty"`
	Status    string      `xml:"Status,attr,omitempty"`
	PMID      int64       `xml:"PMID"`
	Created   *Date       `xml:"DateCreated"`
	Completed *Date       `xml:"DateCompleted"`
	Revised   *Date       `xml:"DateRevised"`
	Article   Article     `xml:"Article"`
	Source    JournalInfo `xml:"MedlineJournalInfo"`
	Chemicals []Chemical  `xml:"ChemicalList>Chemical"`
	Subsets   []string    `xml:"CitationSubset"`
	Comments  []Comment   `xml:"CommentsCorrectionsList>CommentsCorrections"`
	Headings  []Heading   `xml:"MeshHeadingList>MeshHeading"`
	Keywords  []Term      `xml:"KeywordList>Keyword"`
}

// Date is a day in the life of a citation.
type Date struct {
	Year  int `xml:"Year"`
	Month int `xml:"Month"`
	Day   int `xml:"Day"`
}

// Article is a published paper.
type Article struct {
	Model     string      `xml:"PubModel,attr,omitempty"`
	Journal   Journal     `xml:"Journal"`
	Title     string      `xml:"ArticleTitle"`
	Pages     string      `xml:"Pagination>MedlinePgn,omitempty"`
	Abstract  []Paragraph `xml:"Abstract>AbstractText"`
	Authors   []Author    `xml:"AuthorList>Author"`
	Languages []string    `xml:"Language"`
	Grants    []Grant     `xml:"GrantList>Grant"`
	Types     []string    `xml:"PublicationTypeList>PublicationType"`
}

// Journal is where an article appeared.
type Journal struct {
	ISSN         string `xml:"ISSN,omitempty"`
	Issue        Issue  `xml:"JournalIssue"`
	Title        string `xml:"Title,omitempty"`
	Abbreviation string `xml:"ISOAbbreviation,omitempty"`
}

// Issue is one number of a journal.
type Issue struct {
	Medium    string    `xml:"CitedMedium,attr,omitempty"`
	Volume    string    `xml:"Volume,omitempty"`
	Number    string    `xml:"Issue,omitempty"`
	Published IssueDate `xml:"PubDate"`
}

// IssueDate is a date as a journal prints it.
type IssueDate struct {
	Year  int    `xml:"Year,omitempty"`
	Month string `xml:"Month,omitempty"`
	Day   int    `xml:"Day,omitempty"`
	Text  string `xml:"MedlineDate,omitempty"`
}

// Paragraph is a part of an abstract.
type Paragraph struct {
	Label    string `xml:"Label,attr,omitempty"`
	Category string `xml:"NlmCategory,attr,omitempty"`
	Text     string `xml:",chardata"`
}

// Author is a person or a group.
type Author struct {
	Valid       string `xml:"ValidYN,attr,omitempty"`
	LastName    string `xml:"LastName,omitempty"`
	ForeName    string `xml:"ForeName,omitempty"`
	Initials    string `xml:"Initials,omitempty"`
	Collective  string `xml:"CollectiveName,omitempty"`
	Affiliation string `xml:"Affiliation,omitempty"`
}

// Grant is a source of funding.
type Grant struct {
	ID      string `xml:"GrantID,omitempty"`
	Agency  string `xml:"Agency,omitempty"`
	Country string `xml:"Country,omitempty"`
}

// JournalInfo is the library's record of a journal.
type JournalInfo struct {
	Country      string `xml:"Country,omitempty"`
	Abbreviation string `xml:"MedlineTA"`
	ID           string `xml:"NlmUniqueID,omitempty"`
	ISSN         string `xml:"ISSNLinking,omitempty"`
}

// Chemical is a substance that an article discusses.
type Chemical struct {
	Registry string `xml:"RegistryNumber"`
	Name     string `xml:"NameOfSubstance"`
}

// Comment links a citation to another.
type Comment struct {
	Type   string `xml:"RefType,attr"`
	Source string `xml:"RefSource"`
	PMID   int64  `xml:"PMID,omitempty"`
}

// Heading is a subject of an article.
type Heading struct {
	Descriptor Term   `xml:"DescriptorName"`
	Qualifiers []Term `xml:"QualifierName"`
}

// Term is a word of the index.
type Term struct {
	Major string `xml:"MajorTopicYN,attr,omitempty"`
	Name  string `xml:",chardata"`
}

// MedlineDocument describes a whole set.
var MedlineDocument = x.Child("MedlineCitationSet", medline)

var medline = x.Struct(func(m *Medline) x.Fields {
	return x.Fields{
		children("MedlineCitation", citation).Into(&m.Citations),
		x.Path("DeleteCitation", children("PMID", x.Int64)).Into(&m.Deleted),
	}
})

var citation = x.Struct(func(c *Citation) x.Fields {
	return x.Fields{
		attrOrZero("Owner", x.String).Into(&c.Owner),
		attrOrZero("Status", x.String).Into(&c.Status),
		x.Child("PMID", x.Int64).Into(&c.PMID),
		optionalChild("DateCreated", date).Into(&c.Created),
		optionalChild("DateCompleted", date).Into(&c.Completed),
		optionalChild("DateRevised", date).Into(&c.Revised),
		x.Child("Article", article).Into(&c.Article),
		x.Child("MedlineJournalInfo", journalInfo).Into(&c.Source),
		x.Path("ChemicalList", children("Chemical", chemical)).Into(&c.Chemicals),
		children("CitationSubset", x.String).Into(&c.Subsets),
		x.Path("CommentsCorrectionsList", children("CommentsCorrections", comment)).Into(&c.Comments),
		x.Path("MeshHeadingList", children("MeshHeading", heading)).Into(&c.Headings),
		x.Path("KeywordList", children("Keyword", term)).Into(&c.Keywords),
	}
})

var date = x.Struct(func(d *Date) x.Fields {
	return x.Fields{
		x.Child("Year", x.Int).Into(&d.Year),
		x.Child("Month", x.Int).Into(&d.Month),
		x.Child("Day", x.Int).Into(&d.Day),
	}
})

var article = x.Struct(func(a *Article) x.Fields {
	return x.Fields{
		attrOrZero("PubModel", x.String).Into(&a.Model),
		x.Child("Journal", journal).Into(&a.Journal),
		x.Child("ArticleTitle", x.String).Into(&a.Title),
		x.Path("Pagination", childOrZero("MedlinePgn", x.String)).Into(&a.Pages),
		x.Path("Abstract", children("AbstractText", paragraph)).Into(&a.Abstract),
		x.Path("AuthorList", children("Author", author)).Into(&a.Authors),
		children("Language", x.String).Into(&a.Languages),
		x.Path("GrantList", children("Grant", grant)).Into(&a.Grants),
		x.Path("PublicationTypeList", children("PublicationType", x.String)).Into(&a.Types),
	}
})

var journal = x.Struct(func(j *Journal) x.Fields {
	return x.Fields{
		childOrZero("ISSN", x.String).Into(&j.ISSN),
		x.Child("JournalIssue", issue).Into(&j.Issue),
		childOrZero("Title", x.String).Into(&j.Title),
		childOrZero("ISOAbbreviation", x.String).Into(&j.Abbreviation),
	}
})

var issue = x.Struct(func(i *Issue) x.Fields {
	return x.Fields{
		attrOrZero("CitedMedium", x.String).Into(&i.Medium),
		childOrZero("Volume", x.String).Into(&i.Volume),
		childOrZero("Issue", x.String).Into(&i.Number),
		x.Child("PubDate", issueDate).Into(&i.Published),
	}
})

var issueDate = x.Struct(func(d *IssueDate) x.Fields {
	return x.Fields{
		childOrZero("Year", x.Int).Into(&d.Year),
		childOrZero("Month", x.String).Into(&d.Month),
		childOrZero("Day", x.Int).Into(&d.Day),
		childOrZero("MedlineDate", x.String).Into(&d.Text),
	}
})

var paragraph = x.Struct(func(p *Paragraph) x.Fields {
	return x.Fields{
		attrOrZero("Label", x.String).Into(&p.Label),
		attrOrZero("NlmCategory", x.String).Into(&p.Category),
		x.String.Into(&p.Text),
	}
})

var author = x.Struct(func(a *Author) x.Fields {
	return x.Fields{
		attrOrZero("ValidYN", x.String).Into(&a.Valid),
		childOrZero("LastName", x.String).Into(&a.LastName),
		childOrZero("ForeName", x.String).Into(&a.ForeName),
		childOrZero("Initials", x.String).Into(&a.Initials),
		childOrZero("CollectiveName", x.String).Into(&a.Collective),
		childOrZero("Affiliation", x.String).Into(&a.Affiliation),
	}
})

var grant = x.Struct(func(g *Grant) x.Fields {
	return x.Fields{
		childOrZero("GrantID", x.String).Into(&g.ID),
		childOrZero("Agency", x.String).Into(&g.Agency),
		childOrZero("Country", x.String).Into(&g.Country),
	}
})

var journalInfo = x.Struct(func(i *JournalInfo) x.Fields {
	return x.Fields{
		childOrZero("Country", x.String).Into(&i.Country),
		x.Child("MedlineTA", x.String).Into(&i.Abbreviation),
		childOrZero("NlmUniqueID", x.String).Into(&i.ID),
		childOrZero("ISSNLinking", x.String).Into(&i.ISSN),
	}
})

var chemical = x.Struct(func(c *Chemical) x.Fields {
	return x.Fields{
		x.Child("RegistryNumber", x.String).Into(&c.Registry),
		x.Child("NameOfSubstance", x.String).Into(&c.Name),
	}
})

var comment = x.Struct(func(c *Comment) x.Fields {
	return x.Fields{
		x.Attr("RefType", x.String).Into(&c.Type),
		x.Child("RefSource", x.String).Into(&c.Source),
		childOrZero("PMID", x.Int64).Into(&c.PMID),
	}
})

var heading = x.Struct(func(h *Heading) x.Fields {
	return x.Fields{
		x.Child("DescriptorName", term).Into(&h.Descriptor),
		children("QualifierName", term).Into(&h.Qualifiers),
	}
})

var term = x.Struct(func(t *Term) x.Fields {
	return x.Fields{
		attrOrZero("MajorTopicYN", x.String).Into(&t.Major),
		x.String.Into(&t.Name),
	}
})
