package markup

import "slices"

// prefixSet lists prefixes in the order in which they were first added.
type prefixSet struct {
	list []string
	// index exists once the list is too long to search.
	index map[string]bool
}

func (p *prefixSet) has(prefix []byte) bool {
	if p.index != nil {
		return p.index[string(prefix)]
	}
	return slices.ContainsFunc(p.list, func(known string) bool { return known == string(prefix) })
}

func (p *prefixSet) add(prefix string) {
	const searched = 16
	p.list = append(p.list, prefix)
	if p.index != nil {
		p.index[prefix] = true
	} else if len(p.list) > searched {
		p.index = make(map[string]bool)
		for _, known := range p.list {
			p.index[known] = true
		}
	}
}

func (p *prefixSet) empty() { p.list, p.index = p.list[:0], nil }
