package correct

import "catchword/labels"

// Mark sets one mark on some pages, as one action. An empty value removes it.
func (e *Editor) Mark(action string, names []string, key, value string) error {
	a := labels.Action{Name: action}
	for _, name := range names {
		a.PutMarks = append(a.PutMarks, labels.Mark{Page: name, Key: key, Value: value})
	}
	if len(names) == 1 {
		a.Page = names[0]
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if err := e.Store.Do(a); err != nil {
		return err
	}
	if len(names) != 1 || !e.Recent.Refresh(a.Page) {
		e.Invalidate()
	}
	return nil
}
