package model

import (
	"time"

	"github.com/xmlcomb/x"
)

// Listing is S3's answer to a request for a bucket's objects.
type Listing struct {
	Name      string   `xml:"Name"`
	Prefix    string   `xml:"Prefix,omitempty"`
	Marker    string   `xml:"Marker,omitempty"`
	MaxKeys   int      `xml:"MaxKeys"`
	Truncated bool     `xml:"IsTruncated"`
	Objects   []Object `xml:"Contents"`
}

// Object is a file in a bucket.
type Object struct {
	Key          string    `xml:"Key"`
	Modified     time.Time `xml:"LastModified"`
	ETag         string    `xml:"ETag"`
	Size         int64     `xml:"Size"`
	Owner        *Owner    `xml:"Owner"`
	StorageClass string    `xml:"StorageClass,omitempty"`
}

// Owner is the account that stored an object.
type Owner struct {
	ID   string `xml:"ID"`
	Name string `xml:"DisplayName,omitempty"`
}

// ListingDocument builds the description of a whole listing anew, sharing
// nothing with earlier calls.
func ListingDocument() x.Decoder[Listing] { return listing(x.Int64, x.Child("MaxKeys", x.Int)) }

func listing(size x.Decoder[int64], maxKeys x.Decoder[int]) x.Decoder[Listing] {
	owner := x.Struct(func(o *Owner) x.Fields {
		return x.Fields{
			x.Child("ID", x.String).Into(&o.ID),
			childOrZero("DisplayName", x.String).Into(&o.Name),
		}
	})
	object := x.Struct(func(o *Object) x.Fields {
		return x.Fields{
			x.Child("Key", x.String).Into(&o.Key),
			x.Child("LastModified", x.DateTime).Into(&o.Modified),
			x.Child("ETag", x.String).Into(&o.ETag),
			x.Child("Size", size).Into(&o.Size),
			optionalChild("Owner", owner).Into(&o.Owner),
			childOrZero("StorageClass", x.String).Into(&o.StorageClass),
		}
	})
	return x.Child("ListBucketResult", x.Struct(func(l *Listing) x.Fields {
		return x.Fields{
			x.Child("Name", x.String).Into(&l.Name),
			childOrZero("Prefix", x.String).Into(&l.Prefix),
			childOrZero("Marker", x.String).Into(&l.Marker),
			maxKeys.Into(&l.MaxKeys),
			x.Child("IsTruncated", x.Bool).Into(&l.Truncated),
			children("Contents", object).Into(&l.Objects),
		}
	}))
}
