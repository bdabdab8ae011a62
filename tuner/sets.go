package tuner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/sets"
	"github.com/lambdatune/lambdatune/tuner/internal/tuning"
)

// Sets loads instance sets, each once, and knows which set a study holds out.
// The zero Sets is ready to use. It is not safe for concurrent use.
type Sets struct {
	Data    benchmarks.Folder
	Reading Reading
	// Memory is as in Options. A set or graph that would not fit in it is refused.
	Memory int64
	// Opaque takes files as they are, for an outside solver.
	Opaque bool
	// Home is the folder of the database or table that names the sets. A set that
	// is no longer where it was is sought near there.
	Home string
	// Say, if not nil, is called once with each note and warning for the user.
	Say func(line string)
	// BeforeRead is as in [instances.Loader].
	BeforeRead func(path string) error

	loaded sets.Catalog
}

// Reading says how instance files are read. A study stores it, as flags.
type Reading struct {
	Diagonal grid.Diagonal
	// Maps is the absolute path of a folder in which to look for maps first.
	Maps   string
	Layout instances.Layout
	// Graph has absolute paths too.
	Graph describe.GraphFiles
	// Lines is for the lists of an outside solver.
	Lines instances.Lines
	// Moves is for grids. In a TestPlan it also selects the studies with these moves.
	Moves grid.Moves
}

// Flags returns the command-line flags that give r, for [Study.Flags].
func (r Reading) Flags() []string { return sets.Reading(r).Flags() }

// catalog returns the loaded sets, with s's fields as they are now.
func (s *Sets) catalog() *sets.Catalog {
	s.loaded.Options = sets.Options{
		Data: s.Data, Reading: sets.Reading(s.Reading), Memory: s.Memory, Opaque: s.Opaque, Home: s.Home, Say: s.Say,
		BeforeRead: s.BeforeRead,
	}
	return &s.loaded
}

// Load returns a set. An empty size is the file's own, or else the paper's.
func (s *Sets) Load(domain domains.Name, size string, spec instances.Spec) (*instances.Set, error) {
	return s.catalog().Load(domain, size, spec)
}

// Identify returns what the files that s.Reading names make of a domain like graph.
func (s *Sets) Identify(domain domains.Name) (describe.Identity, error) {
	return s.catalog().Identify(domain)
}

// GraphSizeIn returns the size by which stored entries know the graph that s.Reading names: its own if
// they have that, else the one that it has with a study's flags. It fails if they have the file only as
// an earlier version read it.
func (s *Sets) GraphSizeIn(stored table.Table) (size string, err error) {
	return s.catalog().GraphSizeIn(stored)
}

// CheckHeuristic fails if a loaded set cannot be searched under a heuristic. It says
// what the domain has to note about that choice, such as that it is weak.
func (s *Sets) CheckHeuristic(set *instances.Set, heuristic string) error {
	if len(set.Instances) == 0 {
		return nil
	}
	task, err := set.Instances[0].Task(heuristic)
	if noted, ok := task.(interface{ Notes() []string }); ok {
		s.catalog().SayNotes(noted.Notes())
	}
	return err
}

// KeepApart returns a [Study.TestSet] for a tuning set: the named one, or else the
// domain's usual one. That may be out of reach, which must not stop the tuning, so
// the result may be nil; a test checks again.
func (s *Sets) KeepApart(tuning *instances.Set, named instances.Spec) (*instances.Set, error) {
	return s.catalog().KeepApart(tuning, named)
}

// HeldOut returns the set to test an entry on: the named one, or else the one that
// its study kept apart. Either is read with the study's flags.
func (s *Sets) HeldOut(entry table.Entry, named instances.Spec) (*instances.Set, error) {
	return s.catalog().HeldOut(entry, named)
}

// CheckHeldOut refuses a test set that shares an instance with the set that a table's
// entry was tuned on. It only warns if that set is gone or has changed. [Test] calls it.
func (s *Sets) CheckHeldOut(entry table.Entry, test *instances.Set) error {
	return s.catalog().CheckHeldOut(entry, test)
}

// CheckNotConfirmedOn is CheckHeldOut for the instances that the entry was confirmed on.
// Of drawn ones, a few may be in the test set by chance.
func (s *Sets) CheckNotConfirmedOn(entry table.Entry, test *instances.Set) error {
	return s.catalog().CheckNotConfirmedOn(entry, test)
}

// WarnIfNothingIsHeldOut warns of a study on a set of the user's own that has no
// test set, neither now nor as it is stored.
func (s *Sets) WarnIfNothingIsHeldOut(study Study, stored []studies.Study) {
	name, was := study.Set.Name, find(stored, study.Cell())
	isOwn := name.IsFile() || !study.Set.Domain.HasFixedSets()
	named := study.TestSet != nil && study.TestSet.Name != instances.Test ||
		name.HeldOut() != instances.Test || was != nil && was.TestSet != ""
	if isOwn && !named {
		s.catalog().Sayf("warning: nothing of %s is held out, so the result cannot be tested on instances like them; "+
			"--split 0.5 keeps half to test on, and --test-instances names a second set", name)
	}
}

// AddConfirm sets study.Confirm, with the named fresh instances. If none are named,
// it draws them from the tuning set's distribution. Where that is not known, as for
// a file, it takes half of study.Set, unless a stored study has tuned on all of it.
func (s *Sets) AddConfirm(study *Study, named instances.Spec, budget float64, stored []studies.Study) (err error) {
	study.Confirm = &Confirm{Budget: budget}
	was := find(stored, study.Cell())
	if was != nil && was.TestSet != "" && (study.TestSet == nil || study.TestSet.Name == instances.Test) {
		origin := &table.Origin{
			TuningSet: was.TuningSet, Fingerprint: was.Fingerprint,
			TestSet: was.TestSet, TestFingerprint: was.TestFingerprint, Flags: was.Flags,
		}
		if study.TestSet, err = s.HeldOut(table.Entry{Cell: was.Cell, Origin: origin}, ""); err != nil {
			return fmt.Errorf("fresh instances must avoid the test set, so name it with --test-instances: %w", err)
		}
	}
	if named == "" {
		study.Confirm.Draw, err = s.catalog().Drawer(study.Set, study.TestSet, study.Seed)
		if !errors.Is(err, instances.ErrNoFurther) {
			return err
		}
		if err := study.checkNotBegun(stored); err != nil {
			return err
		}
		if study.Set, named, err = s.catalog().HoldBack(study.Set, study.Seed); err != nil {
			return err
		}
	}
	study.Confirm.Set, err = s.catalog().Shuffled(study.Set, named, study.Seed)
	return err
}

// checkNotBegun fails if a stored study has tuned on all of s.Set.
func (s Study) checkNotBegun(stored []studies.Study) error {
	for _, stage := range s.resuming(stored).stages() {
		was := find(stored, stage.Wanted.Cell)
		if was != nil && len(was.Trials) > 0 && was.Fingerprint == stage.Wanted.Fingerprint {
			return fmt.Errorf("the study %s was tuned on all of %s, so none of it is fresh; "+
				"name other instances of the same kind with --confirm-instances, "+
				"or start a study with a --label of its own, which holds half of them back", was.Cell, s.Set.Name)
		}
	}
	return nil
}

// resuming returns s with its lists of files read by name, if it goes on from a study that was begun so.
func (s Study) resuming(stored []studies.Study) Study {
	isByName := func(stage tuning.Study) bool {
		return slices.ContainsFunc(stored, func(was studies.Study) bool {
			return was.Cell == stage.Wanted.Cell && len(was.Trials) > 0 && sets.IsStoredByName(s.Set, was.Fingerprint)
		})
	}
	if s.Set.ByName() == s.Set || !slices.ContainsFunc(s.stages(), isByName) {
		return s
	}
	s.Set, s.TestSet = s.Set.ByName(), s.TestSet.ByName()
	if s.Confirm != nil {
		confirm := *s.Confirm
		confirm.Set = confirm.Set.ByName()
		s.Confirm = &confirm
	}
	return s
}

// Enlarge gives a larger tuning set to each study that has the default one, if its
// kind wants that and its searches are cheap. The size rests on expansions alone. A
// study that is among the stored ones gets the size that it has there.
//
// It returns the cells of the studies that options.Deadline left with no size.
func (s *Sets) Enlarge(
	ctx context.Context, wanted []Study, stored []studies.Study, options Options,
) (late []table.Cell, err error) {
	var candidates []*Study
	for i := range wanted {
		if study := &wanted[i]; study.Set.Name == instances.Tuning && study.Runner == nil && study.kind().Wide() {
			candidates = append(candidates, study)
		}
	}
	if len(candidates) == 0 {
		return nil, nil
	}
	session, err := options.start(nil)
	if err != nil {
		return nil, err
	}
	defer session.Workers.Close()
	timed, cancel := tuning.Until(ctx, options.Deadline)
	defer cancel()
	storedIn := byCell(stored)
	choices, failures := make([][]instances.Spec, len(candidates)), make([]error, len(candidates))
	err = session.Workers.Run(ctx, len(candidates), func(_ context.Context, worker *pool.Worker, i int) error {
		choices[i], failures[i] = candidates[i].largerSets(timed, worker, storedIn[candidates[i].Cell()])
		return nil
	})
	for i := 0; err == nil && i < len(candidates); i++ {
		if err = failures[i]; err == nil {
			err = s.takeFirst(candidates[i], choices[i])
		} else if tuning.IsTimeUp(timed, err) {
			late, err = append(late, candidates[i].Cell()), nil
		}
	}
	return late, err
}

// largerSets returns the enlarged sets that s can afford, largest first. was is its stored study, or nil.
func (s Study) largerSets(
	ctx context.Context, worker *pool.Worker, was *studies.Study,
) (specs []instances.Spec, err error) {
	if was != nil && strings.HasPrefix(was.TuningSet, string(instances.Tuning)) {
		return []instances.Spec{instances.Spec(was.TuningSet)}, nil
	}
	run := s.withDefaults().toRun()
	sizes, err := run.AffordableSizes(ctx, worker)
	for _, size := range slices.Backward(sizes) {
		specs = append(specs, instances.TuningOf(size))
	}
	return specs, err
}

// takeFirst gives the study the first of the sets that exists and is disjoint from its test set.
func (s *Sets) takeFirst(study *Study, specs []instances.Spec) error {
	for _, spec := range specs {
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
