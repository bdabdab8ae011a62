package tuner_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/c-bata/goptuna"
	"github.com/c-bata/goptuna/cmaes"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
)

// spy is a sampler that notes the goptuna studies that it serves.
type spy struct {
	goptuna.Sampler
	served []*goptuna.Study
}

func (s *spy) Sample(study *goptuna.Study, trial goptuna.FrozenTrial, name string, distribution any) (float64, error) {
	s.served = slices.Compact(append(s.served, study))
	return s.Sampler.Sample(study, trial, name, distribution)
}

// history returns the trials of the one study that the spy has served.
func (s *spy) history(t *testing.T) []goptuna.FrozenTrial {
	t.Helper()
	if len(s.served) != 1 {
		t.Fatalf("the run had %d goptuna studies", len(s.served))
	}
	trials, err := s.served[0].GetTrials()
	if err != nil {
		t.Fatal(err)
	}
	return trials
}

func TestAnotherSamplerKeepsTheRaceAndSeesTheStoredTrials(t *testing.T) {
	db, study := openDB(t), smallStudies(t)[0]
	usual := tune(t, openDB(t), 1, study).Studies[0]
	for _, study.Trials = range []int{12, 20} { // the second run resumes
		sampler := &spy{Sampler: goptuna.NewRandomSampler(goptuna.RandomSamplerOptionSeed(int64(study.Trials)))}
		study.Sampler = sampler
		stored, history := tune(t, db, 2, study).Studies[0], sampler.history(t)
		if len(history) != study.Trials || stored.Sampler != "tuner_test.spy" {
			t.Fatalf("goptuna has %d trials, and the sampler is stored as %q", len(history), stored.Sampler)
		}
		states := map[studies.TrialState]goptuna.TrialState{
			studies.Complete: goptuna.TrialStateComplete, studies.Pruned: goptuna.TrialStatePruned,
		}
		for i, trial := range stored.Trials {
			u := history[i].InternalParams["lambda"]
			if history[i].State != states[trial.State] || history[i].Value != trial.Value ||
				math.Abs(u*u*study.W.Float()-trial.Lambda.Forward.Float()) > 1e-9 {
				t.Errorf("goptuna has %+v for the stored %+v", history[i], trial)
			}
			if isOpener := i < 5; isOpener != (trial.Lambda == usual.Trials[i].Lambda) {
				t.Errorf("trial %d has λ = %s, and under our TPE %s", i, trial.Lambda, usual.Trials[i].Lambda)
			}
		}
		best, _ := stored.Best()
		pruned := slices.ContainsFunc(stored.Trials[5:], func(t studies.Trial) bool { return t.State == studies.Pruned })
		if value, _ := sampler.served[0].GetBestValue(); !pruned || value != best.Value || value != meanAt(t, study, best.Lambda) {
			t.Errorf("goptuna's best value is %v; the trials are %+v", value, stored.Trials)
		}
	}
	study.Sampler = nil
	if _, err := tuner.Tune(t.Context(), db, []tuner.Study{study}, tuner.Options{}); err == nil || !strings.Contains(err.Error(), "sampler") {
		t.Errorf("going on with our TPE gives %v", err)
	}
}

func TestCMAESAdvancesItsGenerationOnXBAE(t *testing.T) {
	study, turns := smallStudies(t)[0], &spy{Sampler: goptuna.NewRandomSampler()}
	study.Tunes, study.Protocol, study.Trials = solver.XBAE, tuner.Paper, 30
	study.RelativeSampler, study.Sampler = cmaes.NewSampler(cmaes.SamplerOptionSeed(1)), turns
	stored := tune(t, openDB(t), 2, study).Studies[0]
	var generations []string
	for _, trial := range turns.history(t) {
		_, generation, _ := strings.Cut(trial.SystemAttrs["goptuna:cmaes:generationId"], "-")
		generations = slices.Compact(append(generations, generation))
	}
	// Its population is 8 for four numbers.
	if !slices.Equal(generations, []string{"0", "1", "2", "3"}) || stored.Sampler != "cmaes.Sampler+tuner_test.spy" {
		t.Errorf("the generations are %q, and the sampler is stored as %q", generations, stored.Sampler)
	}
}

func TestOurTPEProposesWhatARelativeSamplerLeavesOpen(t *testing.T) {
	study := smallStudies(t)[0]
	study.Tunes, study.Protocol, study.RelativeSampler = solver.XBAE, tuner.Paper, cmaes.NewSampler()
	turns := map[solver.Turn]bool{}
	for _, trial := range tune(t, openDB(t), 1, study).Studies[0].Trials {
		turns[trial.Shape.Turn] = true
	}
	if len(turns) != len(solver.Turns()) {
		t.Errorf("the turn rules tried are %v", turns)
	}
}

func TestStudiesCannotShareARelativeSampler(t *testing.T) {
	both, shared := smallStudies(t), cmaes.NewSampler()
	both[0].RelativeSampler, both[1].RelativeSampler = shared, shared
	if _, err := tuner.Tune(t.Context(), openDB(t), both, tuner.Options{}); err == nil || !strings.Contains(err.Error(), "give each its own") {
		t.Errorf("error %v", err)
	}
}
