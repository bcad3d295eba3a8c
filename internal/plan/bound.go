package plan

// Bindings returns what Namespace has bound, which the caller must not change.
func (e *Env) Bindings() []Binding { return e.bindings }
