package splice

// Finder finds elements by where they start, in document order, before anything around them changes.
type Finder struct {
	document *Document
	top      *Node
	// next is the first node that has not been passed.
	next *Node
}

// FinderIn returns a Finder of the elements inside n.
func (d *Document) FinderIn(n *Node) Finder {
	d.Open(n)
	return Finder{d, n, n.first}
}

// Find returns the next element that starts at an offset, or nil. All the elements of an entity
// start at its reference, so among them it takes one whose name fits.
func (f *Finder) Find(start int, fits func(name string) bool) *Node {
	for f.next != nil {
		n := f.next
		isElement := n.Kind == Element
		if isElement && n.start == start && (!n.borrowed || fits(n.name)) {
			f.pass(n)
			return n
		}
		if isElement && n.start <= start && (start < n.end || n.borrowed && n.start == start) {
			f.document.Open(n)
			if n.first != nil {
				f.next = n.first
				continue
			}
		}
		f.pass(n)
	}
	return nil
}

func (f *Finder) pass(n *Node) {
	for n.next == nil && n.parent != f.top {
		n = n.parent
	}
	f.next = n.next
}
