package typeset

import (
	"math"
	"strconv"
)

// rounding is math.Round, or math.Floor for a lower bound, which must stay one.
type rounding func(float64) float64

// shortened writes x in the first unit in which it is below 1,000, with the decimals that it needs there.
func shortened(x float64, round rounding, units []string, decimals func(float64) int) (number, unit string) {
	for i := range units {
		rounded := roundTo(x, decimals(x), round)
		number, unit = strconv.FormatFloat(rounded, 'f', decimals(rounded), 64), units[i]
		if rounded < 1000 {
			break
		}
		x = max(x/1000, 1) // it may have been rounded up to this unit
	}
	return number, unit
}

func roundTo(x float64, decimals int, round rounding) float64 {
	const slack = 1e-9 // 0.29 × 100 is just below 29
	scale := math.Pow10(decimals)
	return round(x*scale+slack) / scale
}

// twoDigits returns the decimals that show two digits of x.
func twoDigits(x float64) int {
	if x >= 10 || x <= 0 {
		return 0
	}
	return 1 - int(math.Floor(math.Log10(x)))
}

// count writes a mean like 417, 54K or 2.3M.
func count(x float64, round rounding) text {
	if x < 0 { // an outside solver may print any cost
		return join(formula("-", "$-$"), count(-x, func(y float64) float64 { return -round(-y) }))
	}
	number, unit := shortened(x, round, []string{"", "K", "M", "G", "T"}, twoDigits)
	return literal(number + unit)
}

// duration writes seconds like 0.06 ms, 54 ms or 2.3 s.
func duration(seconds float64, round rounding) text {
	// Hundredths of a millisecond are as fine as a search is timed, unless that leaves no digit.
	decimals := func(x float64) int {
		if x > 0 && x < 0.1 {
			return twoDigits(x) - 1
		}
		return twoDigits(x)
	}
	number, unit := shortened(seconds*1000, round, []string{"ms", "s"}, decimals)
	return formula(number+" "+unit, number+`\,`+unit)
}

// costRatio writes a path's cost over the optimum.
func costRatio(x float64, _ rounding) text { return literal(strconv.FormatFloat(x, 'f', 3, 64)) }
