package scan

import "encoding/binary"

const (
	internBits   = 9
	internMaxLen = 200
)

// interner remembers the strings of recent names.
type interner [1 << internBits]string

// Intern returns name as a string, with no allocation if it was seen lately.
func (s *Scanner) Intern(name []byte) string { return s.ns.interner.intern(name) }

func (t *interner) intern(name []byte) string {
	// The hash samples the name: a collision costs an allocation and nothing more.
	n := len(name)
	var sample uint64
	switch {
	case n == 0 || n > internMaxLen:
		return string(name)
	case n >= 8:
		sample = binary.LittleEndian.Uint64(name)
		sample = sample*goldenRatio + binary.LittleEndian.Uint64(name[n/2-4:])
		sample = sample*goldenRatio + binary.LittleEndian.Uint64(name[n-8:])
	case n >= 4:
		sample = uint64(binary.LittleEndian.Uint32(name))<<32 | uint64(binary.LittleEndian.Uint32(name[n-4:]))
	default:
		sample = uint64(name[0])<<24 | uint64(name[n/2])<<16 | uint64(name[n-1])<<8
	}
	// Two slots a hash keep a pair of colliding names from evicting each other.
	slot := (sample + uint64(n)) * goldenRatio >> (64 - internBits) &^ 1
	first, second := &t[slot], &t[slot|1]
	if *first == string(name) {
		return *first
	}
	if *second == string(name) {
		return *second
	}
	*first, *second = string(name), *first
	return *first
}

// goldenRatio is the multiplier of Fibonacci hashing: the product's top bits depend on all of a key's.
const goldenRatio = 0x9E3779B97F4A7C15
