// Package compat has no code. Its tests hold the program to what released
// versions promised scripts: commands, flags, output keys and make targets,
// which are listed in testdata. A release adds its own to the lists.
//
// The exported Go names are checked by `make compat`, with apidiff.
package compat
