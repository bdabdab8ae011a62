// Package sampling runs a cell's trials in a goptuna study, whose history is the stored trials.
package sampling

import (
	"errors"
	"math"

	"github.com/c-bata/goptuna"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/tpe"
)

// Options says how a study samples.
type Options struct {
	Name string
	Cube kind.Cube
	// TPE is our sampler, but for its Space and Skip.
	TPE tpe.Sampler
	// Sampler and RelativeSampler, if not nil, take its place.
	Sampler         goptuna.Sampler
	RelativeSampler goptuna.RelativeSampler
}

// Study is the goptuna study of one cell. Its parameters are the axes of the Cube.
type Study struct {
	study   *goptuna.Study
	storage *storage
	cube    kind.Cube
	space   []tpe.Dimension
	// distributions is that space in goptuna's terms.
	distributions map[string]any
	// known is the number of stored trials that it has, and tried their values.
	known int
	tried map[kind.Values]bool
}

// New returns a study with no trials yet.
func New(o Options) (_ *Study, err error) {
	s := &Study{storage: newStorage(o.Name), cube: o.Cube, tried: map[kind.Values]bool{}}
	for _, p := range o.Cube.Kind.Parameters() {
		s.space = append(s.space, tpe.Dimension{Name: p.Name, Choices: p.Choices, Overhang: p.Overhang})
	}
	o.TPE.Space, s.distributions = s.space, tpe.Distributions(s.space)
	o.TPE.Skip = func(point []float64) bool { return s.tried[s.cube.Values(point)] }
	if o.Sampler == nil && o.RelativeSampler == nil {
		o.RelativeSampler, s.storage.lends = &o.TPE, true
	}
	if o.Sampler == nil {
		o.Sampler = &o.TPE
	}
	s.study, err = goptuna.CreateStudy(o.Name,
		goptuna.StudyOptionStorage(s.storage), goptuna.StudyOptionLogger(nil),
		goptuna.StudyOptionSampler(o.Sampler), goptuna.StudyOptionRelativeSampler(o.RelativeSampler),
		// Left to infer the space, goptuna panics on a category.
		goptuna.StudyOptionDefineSearchSpace(s.distributions))
	return s, err
}

// Objective runs a trial's searches, and returns it as it has been stored.
type Objective func(kind.Values) (studies.Trial, error)

// errRejected makes goptuna take a rejected trial for one that failed.
var errRejected = errors.New("the trial was rejected")

// Optimize runs the trial that follows the stored ones: with the given values, or if
// there are none, with the sampler's.
func (s *Study) Optimize(stored []studies.Trial, given *kind.Values, objective Objective) error {
	if err := s.catchUp(stored); err != nil {
		return err
	}
	if given != nil {
		if err := s.study.EnqueueTrial(tpe.Params(s.space, s.cube.Point(*given))); err != nil {
			return err
		}
	}
	err := s.study.Optimize(func(running goptuna.Trial) (float64, error) {
		point, err := tpe.Suggest(s.space, &running)
		if err != nil {
			return 0, err
		}
		values := s.cube.Values(point)
		if given != nil {
			values = *given // the cube may lack them
		}
		trial, err := objective(values)
		if err != nil {
			return 0, err
		}
		return s.report(running.ID, trial)
	}, 1)
	if errors.Is(err, errRejected) {
		return nil
	}
	return err
}

// report gives goptuna's trial the point of the values that really ran, which are
// rounded, and returns what an objective does.
func (s *Study) report(id int, trial studies.Trial) (float64, error) {
	for name, x := range tpe.Params(s.space, s.cube.Point(trial.Values())) {
		if err := s.storage.SetTrialParam(id, name, x, s.distributions[name]); err != nil {
			return 0, err
		}
	}
	s.known++
	s.tried[trial.Values()] = true
	trial = penalised(trial)
	switch {
	case trial.State == studies.Complete:
		return trial.Value, nil
	case trial.State == studies.Rejected:
		return 0, errRejected
	case !math.IsNaN(trial.Value):
		// A pruned trial takes its last intermediate value as its own.
		if err := s.storage.SetTrialIntermediateValue(id, trial.Instances, trial.Value); err != nil {
			return 0, err
		}
	}
	return 0, goptuna.ErrTrialPruned
}

// penalised returns a trial as a sampler is to see it. One over the limit on the cost ratio ranks
// behind all that have a value, and by that ratio, which leads the sampler towards shorter paths.
func penalised(trial studies.Trial) studies.Trial {
	const beyondAnyValue = 1e18
	if trial.Cause == studies.OverCostLimit {
		trial.State, trial.Value = studies.Pruned, beyondAnyValue*trial.CostRatio
	}
	return trial
}

// catchUp forgets a trial that was interrupted, and adds those that earlier runs or
// other processes have stored. No sampler is asked for them.
func (s *Study) catchUp(stored []studies.Trial) error {
	if err := s.storage.truncate(s.known); err != nil {
		return err
	}
	for _, trial := range stored[s.known:] {
		trial = penalised(trial)
		id, err := s.storage.CreateNewTrial(s.study.ID)
		if err != nil {
			return err
		}
		state := goptuna.TrialStateComplete
		switch _, err := s.report(id, trial); {
		case errors.Is(err, goptuna.ErrTrialPruned):
			state = goptuna.TrialStatePruned
		case errors.Is(err, errRejected):
			state = goptuna.TrialStateFail
		case err != nil:
			return err
		}
		if !math.IsNaN(trial.Value) {
			err = s.storage.SetTrialValue(id, trial.Value)
		}
		if err := errors.Join(err, s.storage.SetTrialState(id, state)); err != nil {
			return err
		}
	}
	return nil
}
