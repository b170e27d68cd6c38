package pdfium

// memoryLimit is for one instance of PDFium. It is as far as a signed address of 32 bits reaches.
const memoryLimit = 2000 << 20

// A memory is PDFium's address space. It is reserved whole, so it grows without being copied, and is given back at once.
type memory struct {
	reserved []byte
	size     int
	refused  bool // PDFium asked for more than it got, after which it may leave out what it cannot draw
}

func (m *memory) Reallocate(size uint64) []byte {
	if m.reserved == nil {
		m.reserved = reserve(memoryLimit)
	}
	if size > uint64(len(m.reserved)) || !commit(m.reserved[:size]) {
		m.refused = true
		return nil
	}
	m.size = int(size)
	return m.reserved[:size]
}

func (m *memory) Free() {
	if m.reserved != nil {
		release(m.reserved)
	}
	m.reserved, m.size = nil, 0
}
