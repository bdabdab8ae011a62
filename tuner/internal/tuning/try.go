package tuning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// Try is values that the user wants a trial with. It may name only some of them.
type Try struct {
	text string
	kind kind.Kind
	// named has each value by its parameter's name, as [kind.Parameter.Text] spells it.
	named map[string]string
}

// ParseTries reads lists like "lambda=0.05,turn=gain". One that is given twice counts once.
// It checks the ranges that do not depend on a value left out.
func ParseTries(texts []string, k kind.Kind, region kind.Region) (tries []Try, err error) {
	for _, text := range texts {
		try := Try{text, k, map[string]string{}}
		if err := try.parse(region); err != nil {
			return nil, try.refusal(err)
		}
		if !slices.ContainsFunc(tries, func(other Try) bool { return maps.Equal(other.named, try.named) }) {
			tries = append(tries, try)
		}
	}
	return tries, nil
}

func (t Try) refusal(err error) error { return usage.Errorf("--try %q: %w", t.text, err) }

func (t Try) parse(region kind.Region) error {
	parameters, values := t.kind.Parameters(), kind.Values{}
	for pair := range strings.SplitSeq(t.text, ",") {
		name, text, _ := strings.Cut(pair, "=")
		name, text = strings.TrimSpace(name), strings.TrimSpace(text)
		if text == "" {
			return errors.New("write NAME=VALUE with commas between them, like lambda=0.05")
		}
		i := slices.IndexFunc(parameters, func(p kind.Parameter) bool { return name == p.Name || name == p.Flag() })
		if i < 0 {
			return fmt.Errorf("this study does not tune %q, only %s", name, namesOf(parameters))
		}
		p := parameters[i]
		if t.named[p.Name] != "" {
			return fmt.Errorf("%s is given twice; repeat --try for a second trial", p.Name)
		}
		if err := p.Parse(&values, text); err != nil {
			return err
		}
		t.named[p.Name] = p.Text(values)
	}
	allNamed := true
	for _, p := range parameters {
		named := t.named[p.Name] != ""
		allNamed = allNamed && named
		if named && (allNamed || p.IsLambda() || p.IsOwn()) && !isPermitted(p, region, values) {
			return outOfRange(p, region, values)
		}
	}
	return nil
}

func namesOf(parameters []kind.Parameter) string {
	var names []string
	for _, p := range parameters {
		names = append(names, p.Name)
	}
	return strings.Join(names, ", ")
}

func isPermitted(p kind.Parameter, region kind.Region, values kind.Values) bool {
	if p.Choices != nil {
		return true
	}
	low, high := p.FloatRange(region, values)
	return low <= p.Number(values) && p.Number(values) <= high
}

func outOfRange(p kind.Parameter, region kind.Region, values kind.Values) error {
	low, high := p.FloatRange(region, values)
	return fmt.Errorf("at W = %s, %s must lie from %v to %v, and %s does not",
		region.W, p.Name, low, high, p.Text(values))
}

// over returns rest with the named values in their places. A value of rest that these
// no longer permit moves to the nearer end of its range.
func (t Try) over(rest kind.Values, region kind.Region) (kind.Values, error) {
	values, parameters := rest, t.kind.Parameters()
	for i, p := range parameters {
		text, named := t.named[p.Name]
		if err := p.Parse(&values, cmp.Or(text, p.Text(values))); err != nil {
			return values, t.refusal(err)
		}
		if isPermitted(p, region, values) {
			continue
		}
		if named {
			var before []string
			for _, earlier := range parameters[:i] {
				before = append(before, earlier.Name+"="+earlier.Text(values))
			}
			return values, t.refusal(fmt.Errorf("%w; that range holds with %s, so name other values for those too",
				outOfRange(p, region, values), strings.Join(before, ",")))
		}
		low, high := p.Range(region, values)
		if err := p.Parse(&values, min(max(solver.Round(p.Number(values)), low), high).String()); err != nil {
			return values, t.refusal(err)
		}
	}
	return values, nil
}

// isIn reports whether a trial was given with all the values that t names.
func (t Try) isIn(trial *studies.Trial) bool {
	return trial.Source == studies.FromUser && !slices.ContainsFunc(t.kind.Parameters(), func(p kind.Parameter) bool {
		text, named := t.named[p.Name]
		return named && text != p.Text(trial.Values())
	})
}

// untried returns the values of the tries that a study has no trial for. What they leave out
// is taken from its result, or else is the default. Each trial stands for one try, by the
// named values alone: the others would change with the result, and add a trial in each run.
func (s *Study) untried(stored *studies.Study) (all []kind.Values, err error) {
	taken := map[int]bool{}
	for _, try := range s.Try {
		i := slices.IndexFunc(stored.Trials, func(t studies.Trial) bool { return try.isIn(&t) && !taken[t.Number] })
		if i >= 0 {
			taken[i] = true
			continue
		}
		rest := try.kind.Defaults(s.Wanted.W)
		if winner, ok := stored.Winner(); ok {
			rest = winner.Values()
		}
		values, err := try.over(rest, s.Wanted.Region())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.Wanted.Cell, err)
		}
		all = append(all, values)
	}
	return all, nil
}

// checkTries refuses values that are not permitted beside those of the study's result so far.
func (s *Study) checkTries(ctx context.Context, db *studies.DB) error {
	if len(s.Try) == 0 {
		return nil
	}
	stored, err := db.Study(ctx, s.Wanted.Cell)
	if err != nil && !errors.Is(err, studies.ErrNoStudy) {
		return err
	}
	if len(stored.Trials) > 0 && stored.Conflict(&s.Wanted) != nil {
		return nil // which is the error to report
	}
	_, err = s.untried(&stored)
	return err
}
