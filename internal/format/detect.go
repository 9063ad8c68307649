package format

import (
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/benchmark"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

const delimiters = cells.Delimiters

// looksTabular tells a table from benchmark text, whose first line of numbers has no matching header above it.
func looksTabular(text string) bool {
	const linesToJudge = 400
	var most [len(delimiters)]int
	lines := 0
	for line := range strings.Lines(text) {
		if lines++; lines > linesToJudge {
			break
		}
		if benchmark.IsLineOfNumbers(line) {
			return line[0] == ',' || line[0] == ';' || fitsHeader(line, most)
		}
		for i := range most {
			most[i] = max(most[i], strings.Count(line, delimiters[i:i+1]))
		}
	}
	return most != [len(delimiters)]int{}
}

func fitsHeader(line string, header [len(delimiters)]int) bool {
	for i := range header {
		if n := strings.Count(line, delimiters[i:i+1]); n > 1 && header[i] > 1 && 2*header[i] >= n {
			return true
		}
	}
	return false
}
