package job

// ByPage groups items by page name. The zero value is empty and ready to use.
type ByPage[T any] struct {
	Names []string // in the order first added
	Of    map[string][]T
}

// Add appends items to a page's group.
func (b *ByPage[T]) Add(name string, items ...T) {
	if b.Of == nil {
		b.Of = map[string][]T{}
	}
	if _, ok := b.Of[name]; !ok {
		b.Names = append(b.Names, name)
	}
	b.Of[name] = append(b.Of[name], items...)
}
