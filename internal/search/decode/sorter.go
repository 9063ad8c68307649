package decode

// fewKeys is the number up to which insertion costs less than counting 256 digits.
const fewKeys = 24

// Sorter is a stable radix sort of a fixed number of keys. A comparison sort would cost more than decoding does.
type Sorter struct {
	keys         []uint64
	order, spare []int32
}

// NewSorter returns a sorter of n keys.
func NewSorter(n int) Sorter {
	return Sorter{make([]uint64, n), make([]int32, n), make([]int32, n)}
}

// Keys returns the keys, to fill in before Sort.
func (s *Sorter) Keys() []uint64 {
	return s.keys
}

// Sort returns the indexes of the keys from the least key to the greatest, valid until the next Sort.
func (s *Sorter) Sort() []int32 {
	keys, order, spare := s.keys, s.order, s.spare
	var used uint64
	for i, key := range keys {
		used |= key
		order[i] = int32(i)
	}
	if len(keys) <= fewKeys {
		for i := range order {
			for ; i > 0 && keys[order[i]] < keys[order[i-1]]; i-- {
				order[i], order[i-1] = order[i-1], order[i]
			}
		}
		return order
	}
	for shift := uint(0); shift < 64 && used>>shift != 0; shift += 8 {
		var next [256]int32
		for _, key := range keys {
			next[byte(key>>shift)]++
		}
		var sum int32
		for digit := range min(used>>shift, 255) + 1 {
			next[digit], sum = sum, sum+next[digit]
		}
		for _, i := range order {
			digit := byte(keys[i] >> shift)
			spare[next[digit]] = i
			next[digit]++
		}
		order, spare = spare, order
	}
	return order
}
