package program

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"catchword/internal/paths"
)

// FolderVariable names the environment variable that lists folders to search first.
const FolderVariable = "CATCHWORD_PROGRAMS"

// Find returns the path of a program. It looks in the folders that the user has named, then
// on PATH, and then where installers put it: a program that is started from the Finder, or
// from Windows's start menu, has no such folder on its PATH.
func Find(name string) (string, error) {
	named := append(filepath.SplitList(os.Getenv(FolderVariable)), Folders()...)
	if path, ok := findIn(named, name); ok {
		return path, nil
	}
	path, err := exec.LookPath(name)
	if err == nil {
		return path, nil
	}
	if path, ok := findIn(usualFolders(runtime.GOOS, os.Getenv), name); ok {
		return path, nil
	}
	return "", err
}

func findIn(dirs []string, name string) (string, bool) {
	for _, dir := range dirs {
		if !filepath.IsAbs(dir) {
			continue
		}
		if path, err := exec.LookPath(filepath.Join(dir, name)); err == nil {
			return path, true
		}
	}
	return "", false
}

func usualFolders(system string, getenv func(string) string) []string {
	switch system {
	case "darwin": // Homebrew on Apple's and on Intel's processors, and MacPorts
		return []string{"/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin"}
	case "windows": // Tesseract's installer for all users and for one, then Scoop, Chocolatey and WinGet
		var dirs []string
		for _, place := range [][2]string{
			{"ProgramFiles", "Tesseract-OCR"}, {"ProgramFiles(x86)", "Tesseract-OCR"},
			{"LOCALAPPDATA", `Programs\Tesseract-OCR`}, {"LOCALAPPDATA", "Tesseract-OCR"},
			{"USERPROFILE", `scoop\shims`}, {"ProgramData", `chocolatey\bin`}, {"LOCALAPPDATA", `Microsoft\WinGet\Links`},
		} {
			if base := getenv(place[0]); base != "" {
				dirs = append(dirs, base+`\`+place[1])
			}
		}
		return dirs
	}
	return nil
}

const foldersFile = "programs.txt"

// Folders returns the folders in the user's setting, a file with one on each line.
func Folders() []string {
	path, err := paths.Settings(foldersFile)
	if err != nil {
		return nil
	}
	data, _ := os.ReadFile(path) // most users have none
	var dirs []string
	for line := range strings.Lines(string(data)) {
		if dir := strings.Trim(line, "\ufeff \t\r\n\""); dir != "" {
			dirs = append(dirs, dir)
		}
	}
	return dirs
}

// SetFolders replaces the user's setting.
func SetFolders(dirs []string) error {
	for _, dir := range dirs {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() || !filepath.IsAbs(dir) {
			return fmt.Errorf("%s is not the full path of a folder", dir)
		}
	}
	path, err := paths.Settings(foldersFile)
	if err != nil {
		return err
	}
	return paths.WriteFile(path, []byte(strings.Join(dirs, "\n")+"\n"))
}
