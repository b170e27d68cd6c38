package program

import "runtime"

// HowToInstall tells a user of this system how to install something: by its package on
// Debian, its formula in Homebrew, or the given words on Windows.
func HowToInstall(debian, homebrew, windows string) string {
	return howToInstallOn(runtime.GOOS, debian, homebrew, windows)
}

func howToInstallOn(system, debian, homebrew, windows string) string {
	switch system {
	case "windows":
		return windows
	case "darwin":
		return "run `brew install " + homebrew + "`"
	}
	return "on Debian or Ubuntu run `sudo apt install " + debian + "`"
}
