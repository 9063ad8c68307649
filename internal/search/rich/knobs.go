package rich

import (
	"os"
	"strconv"
	"strings"
)

// K holds the constants that are being tuned.
var K = func() [32]float64 {
	k := [32]float64{0: 0.5, 1: 1, 2: 1, 3: 0.5, 4: 0.5, 5: 8, 6: 50, 7: 0.03, 8: 0.7, 9: 20, 10: 2000, 11: 2, 12: 0, 13: 16, 14: 5, 15: 6, 16: 10000, 17: 8, 18: 0.3}
	for _, pair := range strings.Fields(os.Getenv("RICH")) {
		key, value, _ := strings.Cut(pair, "=")
		i, _ := strconv.Atoi(key)
		k[i], _ = strconv.ParseFloat(value, 64)
	}
	return k
}()
