package scan

// Documents repeat themselves, so the scanner remembers how the attributes of recent tags were
// spelled, as a trie: each path from a root is the start of a tag that it has checked. A tag that
// follows a path needs no check of its names and no search for repeats, and the path says which
// of them a reader expects. The trie is only a cache, and outlives the document.

// knownAttr is a node of the trie: an attribute that came after those of its ancestors.
type knownAttr struct {
	spelling       Literal // the name, '=' and the opening quote
	form           attrForm
	child, sibling *knownAttr
	owner          uint64 // the id of the Expected that form refers to, or 0
	quote          byte
	// What Tag says of the path up to here, and a bit for the hash of each local name on it.
	qualified, declares bool
	others              int
	found, hashes       uint64
}

// knownTags is the trie.
type knownTags struct {
	roots  [1 << rootBits]*knownAttr
	attrs  [512]knownAttr
	used   int
	misses int
}

const (
	rootBits = 8
	// maxSiblings bounds the search at each node.
	maxSiblings = 6
	// maxMisses is how often the trie may lack room before it starts afresh.
	maxMisses = 4096
)

// rootKey sums up the name, of the given length, of the tag at start.
func (v View) rootKey(start, nameLen int) uint64 {
	// The shift drops what follows a short name.
	return v.word(start+1)<<(8*max(8-nameLen, 0)&63) + uint64(nameLen)
}

// root returns the link to the first attributes of the tags with a key, which is their rootKey or
// the id of their Expected. Tags that share a root only take longer to find.
func (k *knownTags) root(key uint64) **knownAttr { return &k.roots[key*goldenRatio>>(64-rootBits)] }

// learn adds a, which has been checked, below its parent, or at the root if that is nil.
func (k *knownTags) learn(link **knownAttr, parent *knownAttr, in View, a *Attr, owner uint64) {
	spelling := in.Bytes(a.name, a.name+int(a.nameLen)+len(`="`))
	if len(spelling) > maxLiteral {
		return
	}
	if parent != nil {
		link = &parent.child
	}
	siblings := 0
	for ; *link != nil; link = &(*link).sibling {
		siblings++
	}
	if siblings >= maxSiblings || k.used == len(k.attrs) {
		k.misses++
		if k.misses >= maxMisses {
			clear(k.roots[:])
			k.used, k.misses = 0, 0
		}
		return
	}

	node := &k.attrs[k.used]
	k.used++
	*node = knownAttr{spelling: literalOf(spelling), form: a.attrForm, owner: owner, quote: spelling[len(spelling)-1]}
	node.form.flags = 0
	if parent != nil {
		node.qualified, node.declares = parent.qualified, parent.declares
		node.others, node.found, node.hashes = parent.others, parent.found, parent.hashes
	}
	node.declares = node.declares || in.isDeclaration(a)
	node.qualified = node.qualified || node.declares || a.Prefixed()
	node.hashes |= 1 << in.hashName(a.name+int(a.prefixLen), a.name+int(a.nameLen))
	if a.Expected == Unexpected {
		node.others++
	} else {
		node.found |= 1 << a.Expected
	}
	*link = node
}
