// Package duel finds, in the scores of a test, each cell's tuned values and their best rival.
package duel

import (
	"cmp"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
)

// Outcome says how the tuned values did in one cell.
type Outcome string

// The outcomes. Only the first four come with a ratio.
const (
	Better        Outcome = "better"
	Worse         Outcome = "worse"
	Level         Outcome = "level"   // the same result on every instance
	Unclear       Outcome = "unclear" // the interval holds 1
	Unsolved      Outcome = "unsolved"
	RivalUnsolved Outcome = "no rival finished"
	Alone         Outcome = "no rival"
)

// Duel is the tuned values of a cell, and their best rival.
type Duel struct {
	Tuned studies.Score
	// Rival has the lowest mean of those that solved everything, or else of
	// those that solved the most. It is zero if the Outcome is Alone.
	Rival   studies.Score
	Outcome Outcome
	// Open says that an unfinished rival has so far spent less than Rival.
	Open bool
}

// All returns a Duel for each cell in which tuned values ran. A cell's scores must be adjacent, and under one bound.
func All(scores []studies.Score) []Duel {
	var duels []Duel
	for len(scores) > 0 {
		end := slices.IndexFunc(scores, func(s studies.Score) bool {
			return s.Cell != scores[0].Cell || s.Bound != scores[0].Bound
		})
		if end < 0 {
			end = len(scores)
		}
		if i := slices.IndexFunc(scores[:end], func(s studies.Score) bool { return s.IsReference(s.Cell) }); i >= 0 {
			duels = append(duels, newDuel(scores[i], slices.Concat(scores[:i], scores[i+1:end])))
		}
		scores = scores[end:]
	}
	return duels
}

func newDuel(tuned studies.Score, rivals []studies.Score) Duel {
	d := Duel{Tuned: tuned, Outcome: Alone}
	if len(rivals) == 0 {
		return d
	}
	d.Rival = slices.MinFunc(rivals, func(a, b studies.Score) int {
		return cmp.Or(cmp.Compare(b.Solved, a.Solved), cmp.Compare(a.Mean(), b.Mean()))
	})
	d.Open = slices.ContainsFunc(rivals, func(s studies.Score) bool { return s.Mean() < d.Rival.Mean() })
	switch ratio := d.Rival.Ratio; {
	case !tuned.SolvedAll():
		d.Outcome = Unsolved
	case !d.Rival.SolvedAll():
		d.Outcome = RivalUnsolved
	case ratio.High < 1:
		d.Outcome = Better
	case ratio.Low > 1:
		d.Outcome = Worse
	case ratio.Low == ratio.High:
		d.Outcome = Level
	default:
		d.Outcome = Unclear
	}
	return d
}

// Compared reports whether the duel has a ratio.
func (d Duel) Compared() bool {
	return slices.Contains([]Outcome{Better, Worse, Level, Unclear}, d.Outcome)
}

// Name is what the tuned values are called.
func (d Duel) Name() string {
	if d.Tuned.Tunes == solver.XBAE {
		return "XBAE*"
	}
	return "λ*"
}

// Measure is what the test counted.
func (d Duel) Measure() string { return d.Tuned.Objective.Noun() }

// Paths is the tuned values' path cost over the rival's, or NaN if that is not known.
func (d Duel) Paths() float64 { return d.Tuned.MeanCostRatio / d.Rival.MeanCostRatio }
