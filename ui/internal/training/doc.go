//go:build !headless

// Package training is the Model view: trainings, tuning and runs.
package training
