//go:build !unix

package lexicon

import "os"

// mapFile reads the file, since Windows cannot replace one that is mapped.
func mapFile(path string) (data []byte, release func(), err error) {
	data, err = os.ReadFile(path)
	return data, func() {}, err
}
