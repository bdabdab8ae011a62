package main

import (
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// forwardPWXD is Chen and Sturtevant's one-directional search, as a point of XBAE*'s region.
func forwardPWXD(w solver.Decimal) solver.Params {
	return solver.Params{Algorithm: solver.XBAE, W: w, Shape: solver.Shape{Gamma: solver.One, Omega: 2*w - solver.One, Share: solver.One, Turn: solver.Fixed}}
}

// pwXDLimit is where a search of pwXD stops. It rests on the paper and the tuning set alone.
// One direction is hopeless where the paper's WA* is printed as 2M or more, or did not finish.
func pwXDLimit(lambdaStar table.Entry) float64 {
	const hopeless, timesTuningMean, otherwise = 1.5e6, 3, 50e6
	if slices.ContainsFunc(paper.In(lambdaStar.Cell), func(r paper.Result) bool { return r.Algorithm == solver.WA && r.Mean() < hopeless }) {
		return otherwise
	}
	return timesTuningMean * lambdaStar.Origin.MeanExpansions
}
