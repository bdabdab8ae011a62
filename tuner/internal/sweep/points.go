// Package sweep measures each tuned value of a study over its range, while the others stay.
// points.go chooses the values, and measure.go runs them under a cap.
package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// Choice says which values to measure. Its fields are those of tuner.SweepPlan.
type Choice struct {
	Parameters, Values []string
	Points             int
}

// Of returns the points of a study that has a winner, not yet measured.
func (c Choice) Of(study *studies.Study) (points []studies.SweepPoint, err error) {
	lists, err := c.lists(study)
	if err != nil {
		return nil, err
	}
	winner, _ := study.Winner()
	for _, p := range study.Kind().Parameters() {
		if lists[p.Name] == nil {
			continue
		}
		var all []kind.Values
		for _, text := range append(lists[p.Name], p.Text(winner.Values())) {
			values, err := replace(study, p, text)
			if err != nil {
				return nil, usage.Errorf("--values: %s: %w", study.Cell, err)
			}
			all = append(all, values)
		}
		slices.SortFunc(all, func(a, b kind.Values) int { return cmp.Compare(p.Number(a), p.Number(b)) })
		for _, values := range slices.Compact(all) {
			points = append(points, studies.SweepPoint{Around: winner.Number, Parameter: p.Name, Values: values})
		}
	}
	return points, nil
}

// lists returns the chosen values as text, by parameter.
func (c Choice) lists(study *studies.Study) (map[string][]string, error) {
	lists, ranged := map[string][]string{}, c.Parameters
	if len(c.Parameters) == 0 && len(c.Values) == 0 {
		ranged = names(study)
	}
	for _, text := range c.Values {
		name, list, isNamed := strings.Cut(text, "=")
		if !isNamed && len(c.Parameters) > 1 {
			return nil, usage.Errorf("--values %q: say whose they are, like %s=%[1]s", text, c.Parameters[0])
		} else if !isNamed {
			name, list = cmp.Or(strings.Join(c.Parameters, ""), "lambda"), text
		}
		p, err := named(study, name)
		if err != nil {
			return nil, err
		}
		lists[p.Name] = append(lists[p.Name], strings.Split(list, ",")...)
	}
	for _, name := range ranged {
		p, err := named(study, name)
		if err != nil {
			return nil, err
		}
		if lists[p.Name] == nil {
			lists[p.Name] = spread(study, p, c.Points)
		}
	}
	return lists, nil
}

func names(study *studies.Study) (all []string) {
	for _, p := range study.Kind().Parameters() {
		all = append(all, p.Name)
	}
	return all
}

func named(study *studies.Study, name string) (kind.Parameter, error) {
	for _, p := range study.Kind().Parameters() {
		if name := strings.TrimSpace(name); name == p.Name || name == p.Flag() {
			return p, nil
		}
	}
	return kind.Parameter{}, usage.Errorf("the study %s does not tune %q, only %s",
		study.Cell, name, sheet.FormatList(names(study)))
}

// spread returns all of a category's words. Of a number it returns so many values, evenly along
// the sampler's axis, and its default. λ gets the fixed policies too, since its curve jumps there.
func spread(study *studies.Study, p kind.Parameter, count int) []string {
	if p.Choices != nil {
		return slices.Clone(p.Choices)
	}
	winner, _ := study.Winner()
	cube := kind.Cube{Kind: study.Kind(), Region: study.Region()}
	point, axis := cube.Point(winner.Values()), slices.Index(names(study), p.Name)
	list := []string{p.Text(cube.Kind.Defaults(study.W))}
	for i := range count {
		point[axis] = float64(i) / float64(count-1)
		list = append(list, p.Text(cube.Values(point)))
	}
	for _, policy := range studies.FixedPolicies() {
		lambda, _ := policy.At(study.W) // a study's W is in range
		if p.IsLambda() && study.Min <= lambda && lambda <= study.Max {
			list = append(list, lambda.String())
		}
	}
	return list
}

// replace returns the winner's values with one of them replaced. Those that depend on it move as little
// as they must. λ may leave the study's own range, as its default may have to.
func replace(study *studies.Study, swept kind.Parameter, text string) (kind.Values, error) {
	winner, _ := study.Winner()
	values, region, text := winner.Values(), kind.Region{W: study.W, Max: study.W}, strings.TrimSpace(text)
	if swept.IsLambda() {
		lambda, err := studies.Policy(text).At(study.W)
		if err != nil {
			return values, err
		}
		text = lambda.String()
	}
	if err := swept.Parse(&values, text); err != nil {
		return values, err
	}
	for _, p := range study.Kind().Parameters() {
		if p.Choices != nil {
			continue
		}
		low, high := p.FloatRange(region, values)
		nearest := min(max(p.Number(values), low), high)
		if nearest == p.Number(values) {
			continue
		}
		if p.Name == swept.Name {
			return values, fmt.Errorf("beside the other tuned values, %s must lie from %v to %v, and %s does not",
				p.Name, low, high, text)
		}
		if err := p.Parse(&values, solver.Round(nearest).String()); err != nil {
			return values, err
		}
	}
	return values, nil
}
