// Package testkit holds the few helpers that tests of every package share.
package testkit

import "testing"

// Must returns v, and panics if err is not nil. It is for steps that set a
// test up; the panic's stack names the line that failed.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Check stops the test if err is not nil.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
