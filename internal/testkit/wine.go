//go:build wine

package testkit

import _ "unsafe" // for go:linkname

// Wine 8.0 lacks the call by which os.RemoveAll deletes, and does not say so in a way that Go knows.
// This is Go's own switch to the older call.
//
//go:linkname deleteTheOldWay internal/syscall/windows.TestDeleteatFallback
var deleteTheOldWay bool

func init() { deleteTheOldWay = true }
