package shape

// IsSelfContained reports whether n is, with no wrapper, a scalar that the engine reads with no help.
func (n *Node) IsSelfContained() bool {
	return n.Kind == Atomic && n.Scalar.Form != Other && n.Scalar.Parse == nil && n.Scalar.ParseIn == nil
}
