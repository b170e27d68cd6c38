//go:build !headless

// Package model is the Model view: trainings, tuning and runs.
package model
