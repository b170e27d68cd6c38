//go:build !headless

// Package chart paints axes, dots and bars with a [paint.Pen].
package chart
