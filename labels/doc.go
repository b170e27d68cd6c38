// Package labels is the store: the one file, in bbolt's format, that holds
// what people entered about a collection and the models trained on it.
//
// Every [Label], [Truth], [Correction] and [Mark] is one record, whose key starts
// with its page's name. An [Action] is a set of new values for some keys.
// Applying it yields the values that it displaced, and these are its undo
// record, written in the same transaction. Undoing applies that record in the
// same way, which yields the redo record. When a call returns nil its change
// is on the disk; when it returns an error nothing has changed.
//
// Each record also keeps its versions: who wrote each, when, and over which
// others. So [Store.Merge] can tell a colleague's change from their old copy of
// our work, and keeps both sides of a [Conflict].
//
// Records name a place on the page and not an OCR file's identifier, so that
// they outlive a new reading: see [PlaceLabels], [PlaceTruths] and [PlaceCorrections].
//
// bbolt trusts its file, and guards only two pages of it with checksums. So
// each value here carries its own checksum, the whole file is verified on
// opening, and a fault inside bbolt becomes [ErrDamaged]. A damaged file is
// never written to. Verified copies are kept beside the store, and [Recover]
// puts the newest one back.
//
// A Store is safe for concurrent use. One process may have it open for
// writing, or any number for reading. On a disk without file locks it can be
// read, from a checked copy in memory, but not written: see [ErrNoLocks].
package labels
