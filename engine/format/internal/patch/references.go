package patch

import (
	"slices"
	"strings"

	"catchword/engine/format/internal/markup"
)

// DropReferences removes the members of a list that point at removed lines and
// words, which would make the file invalid. The list is ALTO's ReadingOrder or
// PAGE's Relations, and may be absent.
func (p *Patcher) DropReferences(list markup.Element) {
	if !list.Exists() {
		return
	}
	gone := map[string]bool{}
	for i := range p.removed {
		for j := i; j < p.Nodes[i].Next; j++ {
			if p.Nodes[j].Kind < markup.CDATA {
				gone[idOf(p.At(j))] = true
			}
		}
	}
	delete(gone, "")
	emptied := p.prune(list, gone)
	if emptied {
		p.Remove(list)
	}
}

// prune removes the members of a list that point at nothing any more, or else
// reports that none would be left.
func (p *Patcher) prune(list markup.Element, gone map[string]bool) (emptied bool) {
	ids := strings.Fields(list.Attr("REF"))
	left := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return gone[id] })
	var lost []markup.Element
	members := 0
	for e := range list.Children {
		members++
		if gone[e.Attr("regionRef")] {
			return true
		}
		emptied := p.prune(e, gone)
		if emptied {
			lost = append(lost, e)
		}
	}
	if members > 0 && len(lost) == members || members == 0 && len(ids) > 0 && len(left) == 0 {
		return true
	}
	if len(left) < len(ids) && len(left) > 0 {
		p.SetAttribute(list, "REF", strings.Join(left, " "))
	}
	for _, e := range lost {
		p.Remove(e)
	}
	return false
}
