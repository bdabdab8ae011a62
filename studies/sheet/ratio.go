package sheet

import "math"

// FormatRatio writes a ratio for people: with two decimals, or more where those would make it look like 0 or 1.
func FormatRatio(x float64) string { return withDecimals(x, ratioDecimals(x)) }

// FormatInterval writes a ratio and the ends of its interval like FormatRatio, but all with the same decimals.
func FormatInterval(ratio, low, high float64) (ratioText, lowText, highText string) {
	decimals := max(ratioDecimals(ratio), ratioDecimals(low), ratioDecimals(high))
	return withDecimals(ratio, decimals), withDecimals(low, decimals), withDecimals(high, decimals)
}

func ratioDecimals(x float64) int {
	if x > 0 && x < 0.01 {
		return 1 - int(math.Floor(math.Log10(x))) // two digits
	}
	for decimals := 2; decimals <= 4; decimals++ {
		if withDecimals(x, decimals) != withDecimals(1, decimals) {
			return decimals
		}
	}
	return 2
}

func withDecimals(x float64, decimals int) string {
	if math.IsInf(x, 1) {
		return "∞"
	}
	return Fixed(x, decimals).String()
}
