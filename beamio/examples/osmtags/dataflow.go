//go:build dataflow

package main

// These are behind a tag so that a local run, and the test, build without Google Cloud's job client.
import (
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/gcs"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"
)
