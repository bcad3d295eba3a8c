package schema

import "encoding/xml"

// addService adds the schemas in a WSDL file and in those that it imports.
func (l *loader) addService(root *source) error {
	if l.services[root] {
		return nil
	}
	l.services[root] = true
	l.set.Bindings = append(l.set.Bindings, root.bindings...)
	for _, s := range root.children {
		if s.name == (xml.Name{Space: WSDLSpace, Local: "import"}) {
			imported, err := l.find(s, s.attr("location"), s.attr("namespace"))
			if err == nil {
				err = l.addInput(imported)
			}
			if err != nil {
				return err
			}
		}
		for _, inner := range s.children {
			switch {
			case s.name.Local == "types" && inner.is("schema"):
				if err := l.addInput(inner); err != nil {
					return err
				}
			case s.name.Local == "message" && inner.has("element"):
				l.parts = append(l.parts, inner)
			}
		}
	}
	return nil
}
