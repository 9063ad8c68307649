package decode

// Entry is an item of a Heap.
type Entry[K int64 | float64] struct {
	Key K
	// Tie decides between equal keys.
	Tie, ID int32
}

// Before reports whether the entry leaves a heap before the other.
func (e Entry[K]) Before(other Entry[K]) bool {
	if e.Key == other.Key {
		return e.Tie < other.Tie
	}
	return e.Key < other.Key
}

// Heap keeps its least entry at index 0. Unlike container/heap, it does not allocate for each entry.
type Heap[K int64 | float64] []Entry[K]

// Push adds an entry.
func (h *Heap[K]) Push(e Entry[K]) {
	*h = append(*h, e)
	h.raise(len(*h)-1, e)
}

// Pop removes and returns the least entry.
func (h *Heap[K]) Pop() Entry[K] {
	return h.Remove(0)
}

// Remove takes out the entry at an index.
func (h *Heap[K]) Remove(at int) Entry[K] {
	items, size := *h, len(*h)-1
	removed, last := items[at], items[size]
	*h = items[:size]
	if at == size {
		return removed
	}
	// The hole sinks to a leaf first: the last entry nearly always belongs down there.
	for child := 2*at + 1; child < size; child = 2*at + 1 {
		if child+1 < size {
			var right int
			if items[child+1].Before(items[child]) {
				right = 1
			}
			child += right
		}
		items[at], at = items[child], child
	}
	h.raise(at, last)
	return removed
}

func (h *Heap[K]) raise(at int, e Entry[K]) {
	items := *h
	for at > 0 && e.Before(items[(at-1)/2]) {
		items[at], at = items[(at-1)/2], (at-1)/2
	}
	items[at] = e
}
