package sampling

import (
	"errors"
	"slices"

	"github.com/c-bata/goptuna"
)

// storage is goptuna's in-memory storage, which can always create a trial: with one
// that cannot, Optimize would retry for ever. The objective writes to SQLite.
type storage struct {
	*goptuna.InMemoryStorage
	name string
	// finished holds the trials that no longer change, so that they are not read again for every trial.
	finished []goptuna.FrozenTrial
	// lends says that the sampler is ours, which does not change the list that it is given.
	lends bool
}

func newStorage(name string) *storage {
	return &storage{InMemoryStorage: goptuna.NewInMemoryStorage(), name: name}
}

func (s *storage) GetAllTrials(int) ([]goptuna.FrozenTrial, error) {
	all := s.finished
	for {
		trial, err := s.GetTrial(len(all))
		if errors.Is(err, goptuna.ErrInvalidTrialID) {
			break
		} else if err != nil {
			return nil, err
		}
		all = append(all, trial)
		s.finished = all[:len(s.finished)] // keeps the room that append has made
		if trial.State.IsFinished() && len(all) == len(s.finished)+1 {
			s.finished = all
		}
	}
	if s.lends {
		return all, nil
	}
	return slices.Clone(all), nil
}

// truncate keeps the first count trials, with all that samplers have noted in them.
func (s *storage) truncate(count int) error {
	if _, err := s.GetTrial(count); errors.Is(err, goptuna.ErrInvalidTrialID) {
		return nil
	}
	all, err := s.GetAllTrials(goptuna.InMemoryStorageStudyID)
	if err != nil {
		return err
	}
	s.InMemoryStorage, s.finished = goptuna.NewInMemoryStorage(), nil
	id, err := s.CreateNewStudy(s.name)
	for i := 0; err == nil && i < count; i++ {
		_, err = s.CloneTrial(id, all[i])
	}
	return err
}
