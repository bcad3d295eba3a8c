package plan

// Bindings returns what Namespace has bound, which the caller must not change.
func (e *Env) Bindings() []Binding { return e.bindings }

// SpaceOf returns the namespace that a prefix is bound to, or "".
func (e *Env) SpaceOf(prefix string) string {
	if b := e.binding(prefix); b != nil {
		return b.Space
	}
	return ""
}

// HasPrefixFor reports whether a namespace is bound to a prefix other than "".
func (e *Env) HasPrefixFor(space string) bool {
	return e.find(func(b *Binding) bool { return b.Prefix != "" && b.Space == space }) != nil
}
