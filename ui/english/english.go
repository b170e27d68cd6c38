// Package english tells Fyne that the window speaks English. Fyne reads the
// locale as the program starts, even for a command that opens no window, and
// complains on standard error of one that it cannot parse, such as C.UTF-8.
//
// This is a package of its own because it has to run before Fyne's: Go starts
// packages in the order of their paths, once their imports have started.
package english

import "os"

func init() {
	_ = os.Setenv("LANGUAGE", "en") // it fails only for a malformed name
}
