package app

import (
	"os"
	"os/user"
	"strings"

	"catchword/internal/paths"
	"catchword/internal/program"
)

const (
	preferencesFile = "window.json"
	curatorFile     = "curator"
)

// Preferences returns what [SavePreferences] last wrote, or nothing if it cannot.
func Preferences() []byte {
	path, err := paths.Settings(preferencesFile)
	if err != nil {
		return nil
	}
	data, _ := os.ReadFile(path)
	return data
}

// SavePreferences replaces the user's settings of the window, whole or not at all.
func SavePreferences(data []byte) error {
	path, err := paths.Settings(preferencesFile)
	if err != nil {
		return err
	}
	return paths.WriteFile(path, data)
}

// ProgramFolders returns the folders in which the user has asked that Tesseract and OpenJPEG be looked for first.
func ProgramFolders() []string { return program.Folders() }

// SetProgramFolders replaces that setting, for the window and the commands. It takes effect at once.
func SetProgramFolders(dirs []string) error { return program.SetFolders(dirs) }

// CuratorName is the name that the user gave to [Collection.SetCurator], or "".
func CuratorName() string {
	path, err := paths.Settings(curatorFile)
	if err != nil {
		return ""
	}
	name, _ := os.ReadFile(path) // no file, no name
	return strings.TrimSpace(string(name))
}

func saveCuratorName(name string) error {
	path, err := paths.Settings(curatorFile)
	if err != nil {
		return err
	}
	return paths.WriteFile(path, []byte(name+"\n"))
}

func loginName() string {
	if u, err := user.Current(); err == nil {
		return u.Username
	}
	return os.Getenv("USER")
}
