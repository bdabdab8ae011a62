package report

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
)

// policyLines marks the fixed policies with dotted lines, named along the top.
type policyLines struct {
	w     solver.Decimal
	style text.Style
}

func (p policyLines) Plot(canvas draw.Canvas, axes *plot.Plot) {
	type policy struct {
		lambda solver.Decimal
		name   string
	}
	var policies []policy
	for _, rule := range studies.FixedPolicies() {
		lambda, _ := rule.At(p.w) // a study's W is in range
		policies = append(policies, policy{lambda, policyName(rule)})
	}
	policies = slices.CompactFunc(policies, func(a, b policy) bool { return a.lambda == b.lambda })
	if p.w == solver.One {
		policies[1].name = "1"
	}
	toX, _ := axes.Transforms(&canvas)
	p.style.Color, p.style.YAlign = grey, draw.YTop
	const gap, overhang = 3, 6
	free, room := vg.Length(0), canvas.Max.X+overhang+gap
	for _, policy := range policies {
		room -= p.style.Width(policy.name) + gap
	}
	for _, policy := range policies {
		x, width := toX(policy.lambda.Float()), p.style.Width(policy.name)
		canvas.StrokeLine2(draw.LineStyle{Color: grey, Width: 0.5, Dashes: []vg.Length{1, 2}}, x, canvas.Min.Y, x, canvas.Max.Y-10)
		// Names that would collide keep their order and move right, as far as those after them leave room.
		left := min(max(x-width/2, cmp.Or(free, x-width)), room)
		canvas.FillText(p.style, vg.Point{X: left, Y: canvas.Max.Y}, policy.name)
		free, room = left+width+gap, room+width+gap
	}
}
