package charset

// AppendDecoded appends the UTF-8 of src, up to a character that is bad or cut off. src must
// start at a character, and e must not be Stateful.
func (e *Encoding) AppendDecoded(dst, src []byte) []byte {
	state := unshifted
	dst, _, _ = e.codec.decode(dst, src, &state)
	return dst
}
