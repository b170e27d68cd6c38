package job

import (
	"errors"
	"fmt"
)

// ErrWrongCall marks what is wrong with a request rather than with a file.
var ErrWrongCall = errors.New("wrong call")

type wrongCallError struct{ error }

func (wrongCallError) Is(target error) bool { return target == ErrWrongCall }

// WrongCall is an error that matches [ErrWrongCall], with a message of its own.
func WrongCall(format string, args ...any) error {
	return wrongCallError{fmt.Errorf(format, args...)}
}

// A Failure is a page or file that could not be used. The others went on.
type Failure struct {
	Page string
	Err  error
}

// Progress is told how far a stage of long work has come. total is 0 while it
// is not known. It may be called from any goroutine, and may be nil.
type Progress func(stage string, done, total int)

// Of is the progress of one stage, as the engine reports it.
func (p Progress) Of(stage string) func(done, total int) {
	return func(done, total int) { Report(p, stage, done, total) }
}

// Report tells p, if it is not nil, how far a stage has come.
func Report(p Progress, stage string, done, total int) {
	if p != nil {
		p(stage, done, total)
	}
}

// Count spells a number with its noun, as in "1 box" and "2 boxes".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
