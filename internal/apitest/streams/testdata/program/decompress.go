//go:build decompress

package main

import "github.com/xmlcomb/x"

func init() { option = x.Decompress() }
