// Package conformance holds no code, only tests on outside data: the W3C's XML test suite,
// found through X_CONFORMANCE, and real documents, found through X_CORPUS.
package conformance
