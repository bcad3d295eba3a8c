// Package suites holds generated descriptions to the W3C's XML Schema test suite and to xmllint.
// It builds them in process, so nothing is compiled. By default it runs a seeded sample:
//
//	X_CONFORMANCE=dir X_SCHEMAS=dir go test ./internal/generate/suites
//
// X_CONFORMANCE holds xsts.tar.xz, and X_SCHEMAS holds schemas with documents, listed in index.tsv.
// These flags widen or narrow a run, and -v prints the figures and each failure:
//
//	-groups N      how many of the suite's groups of cases to run, or 0 for all
//	-mutants N     how many mutants of each kind to make of each document
//	-match REGEXP  only the groups ("set/group") or documents ("family/file") that match
package suites
