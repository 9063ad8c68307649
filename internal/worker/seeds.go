package worker

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// FormatRanges writes ascending numbers as "1-4,7", the notation of a Job's completed indexes.
func FormatRanges(numbers []int64) string {
	var ranges []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		text := strconv.FormatInt(numbers[first], 10)
		if last > first {
			text += "-" + strconv.FormatInt(numbers[last], 10)
		}
		ranges, first = append(ranges, text), last+1
	}
	return strings.Join(ranges, ",")
}

// ParseRanges reads what FormatRanges wrote.
func ParseRanges(text string) ([]int64, error) {
	if text == "" {
		return nil, nil
	}
	var numbers []int64
	for item := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.ParseUint(from, 10, 62)
		last, errLast := strconv.ParseUint(to, 10, 62)
		if errFirst != nil || errLast != nil || last < first || last-first+uint64(len(numbers)) >= sweep.MaxSeeds {
			return nil, fmt.Errorf("%q is not a range such as 1-4, or makes over %d numbers", item, sweep.MaxSeeds)
		}
		for number := first; number <= last; number++ {
			numbers = append(numbers, int64(number))
		}
	}
	return numbers, nil
}
