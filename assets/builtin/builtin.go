// Package builtin holds the shipped reader, which `make reader` trains.
package builtin

import _ "embed"

// File is the reader's file.
//
//go:embed builtin.reader
var File string
