package main

import (
	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// A held-out set is as large as heldOutBudget expansions of the paper's WBAE* allow.
const heldOutBudget, fewestHeldOut, mostHeldOut = 40e6, 100, 3000

// heldOut draws instances like those that a study tuned on, or for the draw "test" loads that set.
func (l *lab) heldOut(loader *instances.Loader, study studies.Study, most float64) (*instances.Set, error) {
	if l.draw == string(instances.Test) {
		return loader.Load(domains.Name(study.Domain), instances.Test)
	}
	tuning, err := loader.Load(domains.Name(study.Domain), instances.Spec(study.TuningSet))
	if err != nil {
		return nil, err
	}
	count := min(max(heldOutBudget/paper.Effort(study.Cell), fewestHeldOut), most)
	return loader.Further(tuning, instances.Spec(l.draw), int(count))
}
