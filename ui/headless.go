//go:build headless

package ui

import "catchword/app"

// Run reports that this build has no window.
func Run(Options) error {
	return app.WrongCall("this build has no window; give a command, such as assess")
}
