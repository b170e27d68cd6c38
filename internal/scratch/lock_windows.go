package scratch

import "os"

// lock has nothing to do: Windows deletes no file that is open.
func lock(*os.File) bool { return true }

func isFree(path string) bool { return os.Remove(path) == nil }
