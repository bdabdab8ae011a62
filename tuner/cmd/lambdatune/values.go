package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/tuner/internal/words"
)

// value is a flag that a function parses, so that a bad one is refused with the flag's name.
type value[T any] struct {
	target *T
	kind   string
	parse  func(string) (T, error)
}

func one[T any](target *T, kind string, parse func(string) (T, error)) pflag.Value {
	return value[T]{target, kind, parse}
}

func (v value[T]) Type() string   { return v.kind }
func (v value[T]) String() string { return fmt.Sprint(*v.target) }
func (v value[T]) Set(text string) (err error) {
	*v.target, err = v.parse(text)
	return err
}

// list is a flag of values separated by commas. It may be repeated; the first
// use replaces the default, and a value given twice counts once.
type list[T comparable] struct {
	target *[]T
	parse  func(string) (T, error)
	given  bool
}

func many[T comparable](target *[]T, parse func(string) (T, error)) pflag.Value {
	return &list[T]{target: target, parse: parse}
}

func (*list[T]) Type() string { return "list" }

func (l *list[T]) String() string { return words.Join(*l.target, ",") }

func (l *list[T]) Set(text string) error {
	if !l.given {
		*l.target, l.given = nil, true
	}
	for word := range strings.SplitSeq(text, ",") {
		item, err := l.parse(strings.TrimSpace(word))
		if err != nil {
			return err
		}
		if !slices.Contains(*l.target, item) {
			*l.target = append(*l.target, item)
		}
	}
	return nil
}

func parseWord[T ~string](word string) (T, error) {
	if word == "" {
		return "", errors.New("a value is empty")
	}
	return T(word), nil
}

func parseWeight(text string) (solver.Decimal, error) {
	w, err := solver.ParseDecimal(text)
	if err != nil {
		return 0, err
	}
	return w, solver.Params{W: w}.Validate()
}

func within[T int | int64](least, most T) func(string) (T, error) {
	return func(text string) (T, error) {
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil || T(n) < least || T(n) > most {
			return 0, fmt.Errorf("give a whole number from %d to %d", least, most)
		}
		return T(n), nil
	}
}

// choice is a flag that takes one of a few words.
func choice[T ~string](target *T, options ...T) pflag.Value {
	return one(target, words.Join(options, "|"), parseChoice(options))
}

func parseChoice[T ~string](options []T) func(string) (T, error) {
	return func(text string) (T, error) {
		if option := T(strings.ToLower(text)); slices.Contains(options, option) {
			return option, nil
		}
		return "", fmt.Errorf("choose one of %s", words.Join(options, ", "))
	}
}

func parseMultiple(text string) (float64, error) {
	times, err := strconv.ParseFloat(strings.TrimSuffix(strings.ToLower(text), "x"), 64)
	if err != nil || !(times > 0 && times <= 1e6) {
		return 0, errors.New("give a multiple of what the trials spend, above 0 and at most 1000000, like 20")
	}
	return times, nil
}

func parseCostRatio(text string) (float64, error) {
	ratio, err := strconv.ParseFloat(text, 64)
	if err != nil || !(ratio >= 1 && ratio <= 1e6) {
		return 0, errors.New("give a ratio from 1 to 1000000, like 1.05 for paths 5% longer than the optimum")
	}
	return ratio, nil
}

// parseWork reads an amount of a study's objective, like 200M or 2e8.
func parseWork(text string) (float64, error) {
	exponents := strings.NewReplacer("K", "e3", "M", "e6", "G", "e9", "B", "e9")
	work, err := strconv.ParseFloat(exponents.Replace(strings.ToUpper(text)), 64)
	if err != nil || !(work > 0 && work <= 1e18) {
		return 0, errors.New("give an amount of the objective above 0 and at most 1e18, like 500K, 200M, 2G or 2e8")
	}
	return work, nil
}

func parseTimeLimit(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return 0, errors.New("give a time with its unit, like 90s, 20m or 1h30m")
	}
	return limit, nil
}
