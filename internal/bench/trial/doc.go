// Package trial holds Auto to encoding/xml on the types and documents of real projects. It has only tests.
package trial
