package decode

// Entry is an item of a Heap.
type Entry[K int64 | float64] struct {
	Key K
	// Tie decides between equal keys.
	Tie, ID int32
}

// Before reports whether the entry leaves a heap before the other.
func (e Entry[K]) Before(other Entry[K]) bool {
	return e.Key < other.Key || e.Key == other.Key && e.Tie < other.Tie
}

// Heap keeps its least entry at index 0. Unlike container/heap, it does not allocate for each entry.
type Heap[K int64 | float64] []Entry[K]

// Push adds an entry.
func (h *Heap[K]) Push(e Entry[K]) {
	*h = append(*h, e)
	items, i := *h, len(*h)-1
	for ; i > 0 && e.Before(items[(i-1)/2]); i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i] = e
}

// Pop removes and returns the least entry.
func (h *Heap[K]) Pop() Entry[K] {
	items, n := *h, len(*h)-1
	least, moving, i := items[0], items[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && items[child+1].Before(items[child]) {
			child++
		}
		if !items[child].Before(moving) {
			break
		}
		items[i], i = items[child], child
	}
	items[i], *h = moving, items[:n]
	return least
}
