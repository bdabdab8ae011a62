package tuner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/crew"
)

// The rule for a default set. Stored studies keep the set that they began with.
const (
	// The set doubles, up to mostInstances, while a pass stays within passBudget expansions.
	mostInstances = 1600
	passBudget    = 5_000_000
	// A pass is estimated by the cheaper of the first openers, on the first instances.
	pilotOpeners, pilotInstances = 3, 16
)

// Enlarge gives a larger tuning set to each study that has the default one, if its
// kind wants that and its searches are cheap. The size rests on expansions alone. A
// study that is among the stored ones gets the size that it has there.
//
// It returns the cells of the studies that options.Deadline left with no size.
func (s *Sets) Enlarge(ctx context.Context, wanted []Study, stored []studies.Study, options Options) (late []table.Cell, err error) {
	var candidates []*Study
	for i := range wanted {
		if study := &wanted[i]; study.Set.Name == instances.Tuning && study.Runner == nil && study.Cell().Kind().Wide() {
			candidates = append(candidates, study)
		}
	}
	if len(candidates) == 0 {
		return nil, nil
	}
	workers, err := options.start()
	if err != nil {
		return nil, err
	}
	defer workers.Close()
	timed, cancel := options.timed(ctx)
	defer cancel()
	choices, failures := make([][]instances.Spec, len(candidates)), make([]error, len(candidates))
	err = workers.Run(ctx, len(candidates), func(_ context.Context, worker *crew.Worker, i int) error {
		choices[i], failures[i] = sizesFor(timed, worker, candidates[i].withDefaults(), stored)
		return nil
	})
	for i := 0; err == nil && i < len(candidates); i++ {
		if err = failures[i]; err == nil {
			err = s.takeFirst(candidates[i], choices[i])
		} else if isTimeUp(timed, err) {
			late, err = append(late, candidates[i].Cell()), nil
		}
	}
	return late, err
}

// sizesFor returns the enlarged sets that a study can afford, largest first.
func sizesFor(ctx context.Context, worker *crew.Worker, study Study, stored []studies.Study) (sets []instances.Spec, err error) {
	if was := study.among(stored); was != nil && strings.HasPrefix(was.TuningSet, string(instances.Tuning)) {
		return []instances.Spec{instances.Spec(was.TuningSet)}, nil
	}
	size := len(study.Set.Instances)
	mean, err := pilot(ctx, worker, study, passBudget/int64(2*size))
	for size *= 2; size <= mostInstances && int64(size)*mean <= passBudget; size *= 2 {
		sets = slices.Insert(sets, 0, instances.TuningOf(size))
	}
	return sets, err
}

// pilot returns the estimate of a study's mean expansions, or more than most.
func pilot(ctx context.Context, worker *crew.Worker, study Study, most int64) (mean int64, err error) {
	k, first := study.Cell().Kind(), study.Set.Instances[:min(pilotInstances, len(study.Set.Instances))]
	openers := k.Openers(kind.Region{W: study.W, Min: study.Range.Min, Max: study.Range.Max}, kind.Values{})
	least := (most + 1) * int64(len(first))
	for _, opener := range openers[:min(pilotOpeners, len(openers))] {
		params, total := opener.Params(k.Algorithm(), study.W), int64(0)
		for i := 0; i < len(first) && total < least; i++ {
			params.Limit = least - total
			found, err := searchInstance(ctx, worker, first[i], study.Heuristic, params)
			if err == nil && found.Status == solver.OutOfMemory {
				err = fmt.Errorf("%s: a search to size the tuning set ran out of memory; allow more, or name the set with --instances", study.Cell())
			}
			if err != nil {
				return most + 1, err
			}
			total += found.Expansions
		}
		least = min(least, total)
	}
	return least / int64(len(first)), nil
}

// takeFirst gives the study the first of the sets that exists and is disjoint from its test set.
func (s *Sets) takeFirst(study *Study, sets []instances.Spec) error {
	for _, spec := range sets {
		set, err := s.Load(study.Set.Domain, study.Set.Size, spec)
		if err != nil && !errors.Is(err, instances.ErrTooFew) {
			return err
		}
		if err == nil && (study.TestSet == nil || study.TestSet.CheckHeldOut(spec, set.Identities()) == nil) {
			study.Set = set
			break
		}
	}
	return nil
}
