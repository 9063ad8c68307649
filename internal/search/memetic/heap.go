package memetic

// heap is a binary min-heap. container/heap would cost an allocation and several indirect calls for each operation.
type heap []entry

type entry struct {
	key int64
	id  int32
}

func (h *heap) push(key int64, id int32) {
	*h = append(*h, entry{})
	h.raise(len(*h)-1, entry{key, id})
}

// remove takes out the entry at a place, and returns its id.
func (h *heap) remove(at int) int32 {
	all := *h
	id, size := all[at].id, len(all)-1
	last := all[size]
	*h = all[:size]
	if at == size {
		return id
	}
	// The hole sinks to a leaf first: the last entry nearly always belongs down there.
	for child := 2*at + 1; child < size; child = 2*at + 1 {
		if child+1 < size {
			child += int(uint64(all[child+1].key-all[child].key) >> 63)
		}
		all[at], at = all[child], child
	}
	h.raise(at, last)
	return id
}

func (h *heap) raise(at int, e entry) {
	all := *h
	for at > 0 && all[(at-1)/2].key > e.key {
		all[at], at = all[(at-1)/2], (at-1)/2
	}
	all[at] = e
}
