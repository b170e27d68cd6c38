// Package learn holds the learners that the methods share, and the
// figures that judge them. It knows nothing of pages: everything takes rows of
// numbers.
//
// A trained model is a plain struct that goes through encoding/json
// unchanged. It is never altered once made, so goroutines may share it, and
// further training returns a new one. Its Validate method says whether one
// that was read from a file is safe to use.
//
// Training draws its random numbers from a seed, so the same samples give the
// same model each time.
package learn
