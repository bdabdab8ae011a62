package tuner

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"math"
	"math/rand"
	randv2 "math/rand/v2"
	"os"
	"strings"
	"sync"

	"github.com/c-bata/goptuna"
	"github.com/c-bata/goptuna/tpe"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
)

// sampler asks goptuna's TPE for one value at a time. goptuna stores no sampler
// state, so each call rebuilds an in-memory study from the trials.
type sampler struct {
	Range
	perDirection bool
	// startup is the number of trials before TPE takes over from uniform draws.
	startup int
	// favoursLow shows TPE the square root of λ: the best values are mostly small.
	favoursLow bool
}

// toUnit and fromUnit map λ to and from the interval [0, 1] that TPE sees.
func (s sampler) toUnit(lambda solver.Decimal) float64 {
	u := float64(lambda-s.Min) / float64(max(s.Max-s.Min, 1))
	if s.favoursLow {
		return math.Sqrt(u)
	}
	return u
}

func (s sampler) fromUnit(u float64) solver.Decimal {
	if u = min(max(u, 0), 1); s.favoursLow {
		u *= u
	}
	return s.Min + solver.Decimal(math.Round(u*float64(s.Max-s.Min)))
}

// globalRand guards math/rand's global source, which TPE draws from besides its own.
var globalRand sync.Mutex

// seedGlobalRand switches on the seeding that Go 1.24 made a no-op.
func seedGlobalRand(seed int64) error {
	const setting = "randseednop=0"
	if godebug := os.Getenv("GODEBUG"); !strings.HasSuffix(godebug, setting) {
		if err := os.Setenv("GODEBUG", strings.TrimPrefix(godebug+","+setting, ",")); err != nil {
			return err
		}
	}
	rand.Seed(seed) //nolint:staticcheck // goptuna offers no other way to make TPE repeatable
	return nil
}

func (s sampler) sample(key string, trials []studies.Trial) (solver.Lambda, error) {
	const forward, backward = "lambda", "lambda_backward"
	sum := sha256.Sum256([]byte(key))
	seed := func(i int) int64 { return int64(binary.LittleEndian.Uint64(sum[8*i:]) >> 1) }
	estimator := tpe.NewSampler(tpe.SamplerOptionSeed(seed(0)), tpe.SamplerOptionNumberOfStartupTrials(s.startup))
	study, err := goptuna.CreateStudy("λ", goptuna.StudyOptionSampler(estimator), goptuna.StudyOptionLogger(nil))
	if err != nil {
		return solver.Lambda{}, err
	}
	for _, trial := range trials {
		// A pruned trial goes in as complete, so that TPE ranks it by its estimate.
		frozen := goptuna.FrozenTrial{State: goptuna.TrialStateComplete, Value: trial.Value, InternalParams: map[string]float64{
			forward: s.toUnit(trial.Lambda.Forward), backward: s.toUnit(trial.Lambda.Backward),
		}}
		if math.IsNaN(trial.Value) {
			frozen.Value = math.MaxFloat64
		}
		if _, err := study.Storage.CloneTrial(study.ID, frozen); err != nil {
			return solver.Lambda{}, err
		}
	}

	globalRand.Lock()
	defer globalRand.Unlock()
	if err := seedGlobalRand(seed(1)); err != nil {
		return solver.Lambda{}, err
	}
	unit := goptuna.UniformDistribution{Low: 0, High: 1}
	if s.perDirection {
		// The best pair often has one value on an edge; draws beyond an edge land on it.
		unit = goptuna.UniformDistribution{Low: -0.1, High: 1.1}
	}
	u, err := estimator.Sample(study, goptuna.FrozenTrial{}, forward, unit)
	lambda := solver.Both(s.fromUnit(u))
	if s.perDirection && err == nil {
		u, err = estimator.Sample(study, goptuna.FrozenTrial{}, backward, unit)
		lambda.Backward = s.fromUnit(u)
	}
	// The rest of the program gets an unpredictable source back.
	return lambda, errors.Join(err, seedGlobalRand(randv2.Int64()))
}
