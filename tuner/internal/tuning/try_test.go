package tuning

import (
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

func TestValuesLeftOutAreTheBestTrialsAsFarAsPermitted(t *testing.T) {
	own, _ := kind.Declare("tie=low,high", "width=1..1000")
	const w = 2 * solver.One
	setup := studies.Setup{Max: w, Parameters: own}
	s := Study{Wanted: studies.Study{Cell: table.Cell{W: w, Tunes: solver.XBAE}, Setup: setup}}
	k, region := s.Wanted.Kind(), s.Wanted.Region()
	greedy := kind.Cube{Kind: k, Region: region}.Values([]float64{0.5, 1, 1, 1, 1, 1, 1})
	stored := studies.Study{Trials: []studies.Trial{studies.Trial{State: studies.Complete}.With(greedy)}}
	var err error
	if s.Try, err = ParseTries([]string{"lambda=0, width=7"}, k, region); err != nil {
		t.Fatal(err)
	}
	all, err := s.untried(&stored)
	if err != nil || len(all) != 1 {
		t.Fatalf("values %v, error %v", all, err)
	}
	got := all[0]
	if err := got.Params(solver.XBAE, w).Validate(); err != nil || got.Shape == greedy.Shape ||
		got.Lambda != solver.Both(0) || got.Shape.Turn != greedy.Shape.Turn || got.Own.String() != "tie=high width=7" {
		t.Errorf("values %v, error %v", got, err)
	}
	if _, err := ParseTries([]string{"width=1001"}, k, region); err == nil {
		t.Error("a width beyond its range is taken")
	}
}
