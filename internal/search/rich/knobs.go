package rich

import (
	"os"
	"strconv"
	"strings"
)

// K holds the constants that are being tuned.
var K = func() [32]float64 {
	k := [32]float64{0: 0.5, 1: 2.5, 2: 12, 3: 0.5, 4: 0.5, 5: 12, 6: 50, 7: 0.05, 8: 0.7, 9: 20, 10: 2000, 11: 3, 12: 0, 13: 16, 14: 5, 15: 6, 16: 10000, 17: 8, 18: 0.3, 20: 0.3, 23: 0.3, 24: 0.35, 25: 3, 26: 0.3, 28: 3, 29: 100, 30: 1000, 31: 0.9}
	for _, pair := range strings.Fields(os.Getenv("RICH")) {
		key, value, _ := strings.Cut(pair, "=")
		i, _ := strconv.Atoi(key)
		k[i], _ = strconv.ParseFloat(value, 64)
	}
	return k
}()
