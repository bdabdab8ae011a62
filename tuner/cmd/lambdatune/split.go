package main

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/instances"
)

// split is the flags that divide one set into a tuning and a test part.
type split struct {
	share float64
	seed  int64
}

func (s *split) define(flags *pflag.FlagSet, seedUsage string) {
	flags.Var(one(&s.share, "share", parseShare), "split", "divide --instances by --seed: this share, like 0.5, to tune on and the rest to test on")
	s.seed = 1
	flags.Var(one(&s.seed, "int", within[int64](0, math.MaxInt64)), "seed", seedUsage)
}

func parseShare(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(number, 64)
	if isPercent {
		share /= 100
	}
	if err != nil || !(share > 0 && share < 1) {
		return 0, errors.New("give a share between 0 and 1, like 0.5")
	}
	return share, nil
}

func (s split) parts(whole instances.Spec) (tuning, test instances.Spec, err error) {
	if whole == "" {
		return "", "", usagef("--split needs --instances, the set to divide")
	}
	tuning, test = whole.Split(s.share, uint64(s.seed))
	return tuning, test, nil
}
