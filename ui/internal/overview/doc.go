//go:build !headless

// Package overview is the Overview: charts of the collection, each of which leads to its pages.
package overview
