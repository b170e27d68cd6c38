package poppler

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"catchword/internal/program"
)

// Embedded writes the image of a page that has only one into dir, as it is stored, and returns
// the file's path, or "" if the page is of another kind. How the page draws the image is not known.
func Embedded(ctx context.Context, path string, frame int, dir string) (string, error) {
	n := strconv.Itoa(frame + 1)
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	if _, err := program.Run(ctx, dir, "pdfimages", "-f", n, "-l", n, "-j", "-jp2", absolute, "image"); err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	written, err := os.ReadDir(dir)
	if err != nil || len(written) != 1 {
		return "", err
	}
	return filepath.Join(dir, written[0].Name()), nil
}
