//go:build !headless

package main

import "catchword/app"

func window() func(string, app.Options) error { return nil }
