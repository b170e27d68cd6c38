//go:build wine

package cli

import _ "catchword/internal/testkit" // which lets Wine delete the tests' folders
