package assess

// A PageStatus is how far a curator says that a page has come. Its values are written to stores and rows.
type PageStatus string

// The statuses.
const (
	Unmarked PageStatus = ""
	PageDone PageStatus = "done"
	ToCheck  PageStatus = "check"
)

// The keys of a page's status, note and assignee among its marks in the store.
const (
	StatusMark   = "status"
	NoteMark     = "note"
	AssigneeMark = "assigned"
)
