package layout

import (
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// The codes of Optuna's journal format.
const (
	optunaCreateStudy       = 0
	optunaSetStudyAttribute = 2
	optunaCreateTrial       = 4
	optunaMinimize          = 1
	optunaComplete          = 1
	optunaPruned            = 2
	optunaFailed            = 3
	// optunaTime stands for every trial's start and end: a trial has no time here.
	optunaTime = "2000-01-01T00:00:00"
)

type optunaOperation struct {
	Code   int    `json:"op_code"`
	Worker string `json:"worker_id"`
}

type optunaStudy struct {
	optunaOperation
	Name       string `json:"study_name"`
	Directions []int  `json:"directions"`
}

type optunaAttribute struct {
	optunaOperation
	Study     int               `json:"study_id"`
	Attribute map[string]string `json:"user_attr"`
}

type optunaTrial struct {
	optunaOperation
	Study         int                `json:"study_id"`
	State         int                `json:"state"`
	Start         string             `json:"datetime_start"`
	End           string             `json:"datetime_complete"`
	Value         *float64           `json:"value"`
	Params        map[string]float64 `json:"params"`
	Distributions map[string]string  `json:"distributions"`
	Intermediate  map[int]float64    `json:"intermediate_values"`
	Attributes    map[string]any     `json:"user_attrs"`
}

var optunaStates = map[string]int{"complete": optunaComplete, "pruned": optunaPruned, "rejected": optunaFailed}

func operation(code int) optunaOperation { return optunaOperation{code, "lambdatune"} }

// WriteOptunaJournal writes studies as a file for Optuna's JournalStorage.
func WriteOptunaJournal(w io.Writer, all []Study) (err error) {
	lines := json.NewEncoder(w)
	write := func(line any) {
		if err == nil {
			err = lines.Encode(line)
		}
	}
	for id, s := range all {
		write(optunaStudy{operation(optunaCreateStudy), s.Cell.String(), []int{optunaMinimize}})
		set := func(name, value string) {
			write(optunaAttribute{operation(optunaSetStudyAttribute), id, map[string]string{name: value}})
		}
		if !s.Objective.IsExpansions() {
			set("objective", s.Objective.String())
		}
		if s.Sampler != "" {
			set("sampler", s.Sampler)
		}
		if s.MaxCostRatio > 0 {
			set("max_cost_ratio", sheet.Fixed(s.MaxCostRatio, -1).String())
		}
		if s.Start != "" {
			set("start", s.Start)
		}
		// Optuna's best trial must be complete, which such an answer need not be.
		if s.Result != nil && s.Result.Origin.Basis() != "" {
			set("answer", s.Kind.Describe(s.Result.Values()))
			set("rests_on", s.Result.Origin.Basis())
		}
		distributions := map[string]string{}
		for _, p := range s.Kind.Parameters() {
			distributions[p.Name] = s.optunaDistribution(p)
		}
		for _, t := range s.Trials {
			write(s.optunaTrial(id, t, distributions))
		}
	}
	return err
}

func (s Study) optunaTrial(id int, t Trial, distributions map[string]string) optunaTrial {
	trial := optunaTrial{
		optunaOperation: operation(optunaCreateTrial), Study: id, State: optunaStates[t.State],
		Start: optunaTime, End: optunaTime,
		Params: map[string]float64{}, Distributions: distributions, Intermediate: map[int]float64{},
		Attributes: map[string]any{
			"instances": float64(t.Instances), byObjective(s.Objective, "expansions", "spent"): t.Spent,
		},
	}
	for _, p := range s.Kind.Parameters() {
		trial.Params[p.Name] = p.Number(t.Values)
	}
	for name, x := range t.particulars() {
		trial.Attributes[name] = x
	}
	for name, text := range map[string]string{"source": t.Source, "cause": t.Cause} {
		if text != "" {
			trial.Attributes[name] = text
		}
	}
	if t.CostRatio > 0 {
		trial.Attributes["cost_ratio"] = t.CostRatio
	}
	value := t.Estimate
	if trial.State == optunaComplete {
		value = t.Value
	}
	if !math.IsNaN(value) {
		trial.Value, trial.Intermediate[t.Instances] = &value, value
	}
	return trial
}

// optunaDistribution writes a parameter's range as Optuna does. It is the same for all trials, since
// Optuna's importances and relative samplers pass over a parameter whose range varies.
func (s Study) optunaDistribution(p kind.Parameter) string {
	if p.Choices != nil {
		choices, _ := json.Marshal(p.Choices) // strings always marshal
		return fmt.Sprintf(`{"name": "CategoricalDistribution", "attributes": {"choices": %s}}`, choices)
	}
	name, step, decimals := "FloatDistribution", "null", 4
	if p.IsWhole() {
		name, step = "IntDistribution", "1"
	}
	if p.IsOwn() {
		decimals = -1 // all that it has
	}
	low, high := s.widestRange(p)
	return fmt.Sprintf(`{"name": %q, "attributes": {"low": %s, "high": %s, "log": %t, "step": %s}}`,
		name, sheet.Fixed(low, decimals), sheet.Fixed(high, decimals), p.IsLog(), step)
}

// widestRange returns all that a number may be, whatever the others are. A range moves one way
// with each parameter of ours that it depends on, so its extremes lie at the corners of their cube.
func (s Study) widestRange(p kind.Parameter) (low, high float64) {
	cube := kind.Cube{Kind: s.Kind.Plain(), Region: s.Region}
	point := make([]float64, len(cube.Kind.Parameters()))
	low, high = math.Inf(1), math.Inf(-1)
	for corner := range 1 << len(point) {
		for axis := range point {
			point[axis] = float64(corner >> axis & 1)
		}
		from, to := p.FloatRange(s.Region, cube.Values(point))
		low, high = min(low, from), max(high, to)
	}
	return low, high
}
