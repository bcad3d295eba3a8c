package decode

import (
	"encoding/binary"
	"encoding/xml"
	"fmt"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
)

// pattern is a name that a caller has given to a cursor, parsed.
type pattern struct {
	plan.Name
	text string
	env  *plan.Env
	role plan.Role
}

// patternCache spares a loop the parsing of the same names on every turn. Each name has two slots.
type patternCache [256]*pattern

// pattern parses a name in the current element. If the name is faulty, it stops the cursor and returns nil.
func (c *Cursor) pattern(text string, role plan.Role) *plan.Name {
	name, err := c.m.pattern(c.current.env, text, role)
	if err != nil {
		c.Fail(fault.New(fault.Definition, "%v", err))
	}
	return name
}

// pattern is env.Name, through the cache.
func (m *machine) pattern(env *plan.Env, text string, role plan.Role) (*plan.Name, error) {
	if m.patterns == nil {
		m.patterns = new(patternCache)
	}
	slots := m.patterns[hashName(text)%uint32(len(m.patterns))&^1:][:2]
	for _, p := range slots {
		if p != nil && p.text == text && p.env == env && p.role == role {
			return &p.Name, nil
		}
	}
	name, err := env.Name(text, role)
	if err != nil {
		return nil, err
	}
	slots[0], slots[1] = &pattern{name, text, env, role}, slots[0]
	return &slots[0].Name, nil
}

// patterns appends the parsed names of elements to dst.
func (c *Cursor) patterns(dst []*plan.Name, texts []string) []*plan.Name {
	for _, text := range texts {
		if c.ok() {
			dst = append(dst, c.pattern(text, plan.ElementName))
		}
	}
	return dst
}

// fits reports whether the child that has just started has one of the names, if any are given.
func (c *Cursor) fits(names ...*plan.Name) bool {
	if len(names) == 0 {
		return true
	}
	s := c.m.s
	local := s.Local()
	for _, name := range names {
		if !name.FitsLocal(local) {
			continue
		}
		if name.Form == plan.Plain && !s.Prefixed() {
			return true
		}
		seen := c.m.seenName()
		if name.Fits(&seen) {
			return true
		}
	}
	return false
}

// resemblance is nearMiss for a cursor, which has neither IgnoreCase nor Style.
func resemblance(name *plan.Name, seen *plan.Seen) string {
	if name.FitsLocal(seen.Local) {
		return nearMiss(&plan.Claim{Name: *name}, seen)
	}
	if name.Resembles(seen.Local, true) {
		return fmt.Sprintf(" (names must be spelled as in the document: %s)", fault.Quote(seen.Local))
	}
	return ""
}

// knownName is a name that the document has used, with the tokens that consist of it alone.
type knownName struct {
	xml.Name
	head       uint64 // see headOf
	start, end xml.Token
}

// nameCache spares a document's names their copying and boxing. Each name has a set, the latest first.
type nameCache [1 << nameSetBits][4]*knownName

const nameSetBits = 9

// longestKnownName bounds the memory that a nameCache holds.
const longestKnownName = 200

// knownName returns the name of an element or attribute. The scanner interns space.
func (m *machine) knownName(space string, local []byte) *knownName {
	if len(local) == 0 {
		return &knownName{Name: xml.Name{Space: space}}
	}
	if m.names == nil {
		m.names = new(nameCache)
	}
	head, n := headOf(local), len(local)
	set := &m.names[(head+uint64(local[n-1])<<24+uint64(n+len(space))<<12)*goldenRatio>>(64-nameSetBits)]
	for _, known := range set {
		if known != nil && known.head == head && len(known.Local) == n &&
			(n <= 8 || known.Local == string(local)) && sameMemory(known.Space, space) {
			return known
		}
	}
	known := &knownName{Name: xml.Name{Space: space, Local: m.s.Intern(local)}, head: head}
	if n+len(space) <= longestKnownName {
		copy(set[1:], set[:])
		set[0] = known
	}
	return known
}

// headOf returns the first eight bytes of a name, or as many as it has.
func headOf(name []byte) uint64 {
	if cap(name) < 8 {
		name = append(make([]byte, 0, 8), name...)
	}
	return binary.LittleEndian.Uint64(name[:8]) << (8 * max(8-len(name), 0) & 63)
}

// currentName returns the current element's name. An undeclared prefix stands in for its namespace.
func (m *machine) currentName() *knownName {
	s := m.s
	space := s.Space()
	if space == "" && s.Prefixed() {
		space = s.Intern(s.Prefix())
	}
	return m.knownName(space, s.Local())
}

// hashName mixes the length and the ends of a name, which is where names differ.
func hashName(name string) uint32 {
	n := len(name)
	if n == 0 {
		return 0
	}
	key := uint64(name[0]) | uint64(name[n/2])<<8 | uint64(name[n-1])<<16 | uint64(name[n/4])<<24 | uint64(n)<<32
	return uint32(key * goldenRatio >> 40)
}

// goldenRatio is the multiplier of Fibonacci hashing.
const goldenRatio = 0x9E3779B97F4A7C15
