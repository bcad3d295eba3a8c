// Package conformance holds no code, only the tests of input: modes, encodings and limits; the
// W3C's XML test suite, found through X_CONFORMANCE; and real documents, found through X_CORPUS.
package conformance
