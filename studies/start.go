package studies

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// borrowed is an element of the column start. Its members are named like the columns of a trial.
type borrowed struct {
	Forward    float64         `json:"lambda"`
	Backward   float64         `json:"lambda_backward"`
	Parameters json.RawMessage `json:"parameters"`
}

func (s *Study) startColumn() string {
	all := make([]borrowed, len(s.Start))
	for i, v := range s.Start {
		all[i] = borrowed{v.Lambda.Forward.Float(), v.Lambda.Backward.Float(), json.RawMessage(s.Kind().Encode(v))}
	}
	text, _ := json.Marshal(all) // Encode writes JSON
	return string(text)
}

// scanStart needs the study's kind, which an earlier column has.
func (s *Study) scanStart(column any) error {
	var all []borrowed
	if err := json.Unmarshal(fmt.Appendf(nil, "%s", column), &all); err != nil {
		return fmt.Errorf("the values that a study starts from are not a JSON array: %w", err)
	}
	for _, b := range all {
		lambda := solver.Lambda{Forward: solver.Round(b.Forward), Backward: solver.Round(b.Backward)}
		v, err := s.Kind().Decode(lambda, string(b.Parameters))
		if err != nil {
			return err
		}
		s.Start = append(s.Start, v)
	}
	return nil
}

// startsWithAll tells a run that merely leaves out the study's source from one that names another.
func (s *Study) startsWithAll(values []kind.Values) bool {
	return !slices.ContainsFunc(values, func(v kind.Values) bool { return !slices.Contains(s.Start, v) })
}
