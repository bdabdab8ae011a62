package tuning

import (
	"slices"

	"github.com/lambdatune/lambdatune/tuner/internal/quick"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// openers returns the values that are tried before the sampler is asked: those that are
// borrowed, the start of a study that has a base, and unless the protocol is the paper's,
// the kind's own. They take their places among the study's own trials.
func (r *studyRun) openers() []kind.Values {
	openers, usual := slices.Clone(r.stored.Start), r.kind.Openers(r.stored.Region(), r.start())
	if r.stored.Protocol == Quick {
		usual = quick.Openers(kind.Cube{Kind: r.kind, Region: r.stored.Region()}, usual)
	}
	if r.base != nil { // even if it is borrowed too, since start finds it by its place
		openers, usual = slices.Insert(openers, r.placeOfStart(), usual[0]), usual[1:]
	}
	if r.stored.Protocol == Paper {
		return openers
	}
	for _, values := range usual {
		if !slices.Contains(openers, values) {
			openers = append(openers, values)
		}
	}
	if trial, begun := ownTrial(&r.stored, 0); begun && r.picksFirstOpener() {
		first := trial.Values()
		return slices.Insert(slices.DeleteFunc(openers, func(v kind.Values) bool { return v == first }), 0, first)
	}
	return openers
}

// placeOfStart is that of a base's result among the openers. Under the protocol quick it
// comes first, since later trials need not keep the openers' order.
func (r *studyRun) placeOfStart() int {
	if r.stored.Protocol == Quick {
		return 0
	}
	return len(r.stored.Start)
}

// start returns what a study with a base begins with: the base's best in as many trials
// as it is to have itself, or if none of those is complete, in all. Once tried, it stays.
func (r *studyRun) start() kind.Values {
	if r.base == nil {
		return kind.Values{}
	}
	if trial, tried := ownTrial(&r.stored, r.placeOfStart()); tried {
		return trial.Values()
	}
	base := &r.base.stored
	if beyond, ok := ownTrial(base, r.Wanted.Wanted); ok {
		earlier := studies.Study{Trials: base.Trials[:beyond.Number]}
		if best, ok := earlier.Best(); ok {
			return best.Values()
		}
	}
	best, _ := base.Best()
	return best.Values()
}
