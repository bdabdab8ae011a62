package report

import (
	"math"
	"slices"
)

// shade is a step of the overview's scale.
type shade struct {
	// Name gives the ratios that have it, for the legend.
	Name      string
	Fill, Ink string
	// upTo is the highest of them, in hundredths.
	upTo float64
}

const darkInk, lightInk = "#1c1c1c", "#ffffff"

// The scale runs from blue to orange, which every common colour blindness tells
// apart, and darkens away from 1.
var (
	scale = []shade{
		{"≤ 0.35", "#08468b", lightInk, 35},
		{"≤ 0.50", "#2171b5", lightInk, 50},
		{"≤ 0.65", "#6baed6", darkInk, 65},
		{"≤ 0.80", "#a3cce6", darkInk, 80},
		{"≤ 0.97", "#d3e6f5", darkInk, 97},
		{"even", "#f0f0f0", darkInk, 102},
		{"≥ 1.03", "#fdd3a0", darkInk, 119},
		{"≥ 1.20", "#f1913c", darkInk, math.Inf(1)},
	}
	unshaded = shade{Fill: "#ffffff", Ink: darkInk}
)

// shadeOf goes by the figure as it is printed, so that equal figures look alike.
func shadeOf(ratio float64) shade {
	return scale[slices.IndexFunc(scale, func(s shade) bool { return math.Round(100*ratio) <= s.upTo })]
}
