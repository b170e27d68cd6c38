// Package testkit holds the few helpers that tests of every package share.
package testkit

import (
	"os"
	"os/exec"
	"testing"
)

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

// AtLeast logs a measured figure, and fails the test if it is unknown or below a floor.
func AtLeast(t testing.TB, what string, got, floor float64) {
	t.Helper()
	t.Logf("%s: %.4f", what, got)
	if !(got >= floor) {
		t.Errorf("%s has fallen to %.4f, below %.4f", what, got, floor)
	}
}

// SkipOutsideCI skips a test for want of something that must be installed.
// Where CI is set it fails the test instead, so that CI runs every test.
func SkipOutsideCI(t testing.TB, why ...any) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(why...)
	}
	t.Skip(why...)
}

// Need is [SkipOutsideCI] unless all the programs are installed.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			SkipOutsideCI(t, err)
		}
	}
}
