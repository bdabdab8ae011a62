package confirm_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lambdatune/lambdatune/tuner/internal/confirm"
)

// contest has finalists of the given true means. An instance has a log-normal size,
// and each finalist's cost a log-normal noise of its own, both with mean 1.
func contest(seed uint64, size, noise, budget float64, means ...float64) confirm.Contest {
	logNormal := func(stream uint64, position int, sigma float64) float64 {
		return math.Exp(sigma*rand.New(rand.NewPCG(seed<<8|stream, uint64(position))).NormFloat64() - sigma*sigma/2)
	}
	c := confirm.Contest{
		Budget: budget, Stops: true,
		Provide: func(count int) (int, error) { return count, nil },
		Run: func(finalist int, searches []confirm.Search) error {
			for i, s := range searches {
				searches[i].Cost = means[finalist] * logNormal(0, s.Position, size) * logNormal(uint64(1+finalist), s.Position, noise)
			}
			return nil
		},
	}
	for range means {
		c.Finalists = append(c.Finalists, confirm.Finalist{Mean: means[0]})
	}
	return c
}

func settle(t *testing.T, c confirm.Contest) confirm.Standing {
	t.Helper()
	standing, err := c.Settle()
	if err != nil {
		t.Fatal(err)
	}
	return standing
}

func TestABetterFinalistTakesTheLead(t *testing.T) {
	if s := settle(t, contest(1, 1, 0.5, 1e9, 120, 5000, 100, 115)); s.End != confirm.Settled || s.Leader != 2 || s.UpperBound() > confirm.Goal || s.Results[1].Instances > 100 {
		t.Errorf("%+v", s)
	}
}

// The others are just too far behind the last for any claim about them to be right.
func TestTheBoundIsWrongInUnderOneRunOfTwentyAtAnyLook(t *testing.T) {
	const runs = 200
	means, wrong := []float64{103, 103, 103, 100}, 0
	for seed := range uint64(runs) {
		c, everWrong := contest(seed, 1, 0.6, 3e5, means...), false
		c.Report = func(s confirm.Standing) error {
			everWrong = everWrong || s.UpperBound() < means[s.Leader]/100
			return nil
		}
		if _ = c.Report(settle(t, c)); everWrong {
			wrong++
		}
	}
	if wrong > runs/20 {
		t.Errorf("the bound was too low in %d of %d runs", wrong, runs)
	}
}

func TestAContestEndsWithItsBudgetOrItsInstances(t *testing.T) {
	c := contest(2, 0.5, 0.5, 50_000, 100, 100)
	if s := settle(t, c); s.End != confirm.BudgetSpent || s.Spent < 0.9*c.Budget || s.Spent > 1.1*c.Budget || s.UpperBound() <= confirm.Goal {
		t.Errorf("%+v", s)
	}
	c.Provide = func(count int) (int, error) { return min(count, 50), nil }
	if s := settle(t, c); s.End != confirm.InstancesSpent || s.Results[0].Instances != 50 || s.Results[1].Instances != 50 {
		t.Errorf("%+v", s)
	}
}

func TestFinalistsThatSearchAlikeCountOnce(t *testing.T) {
	if s := settle(t, contest(3, 1, 0, 1e9, 100, 100, 200, 100)); s.End != confirm.Settled || len(s.Results) != 2 || s.Results[0].Instances > 100 {
		t.Errorf("%+v", s)
	}
}

func TestALeaderNeverRestsOnStoppedSearches(t *testing.T) {
	c := contest(4, 0, 0, 1e9, 100, 50)
	plain := c.Run
	// The second finalist halves the cost, but for one instance in ten that takes a hundred times as much.
	c.Run = func(finalist int, searches []confirm.Search) error {
		err := plain(finalist, searches)
		for i, s := range searches {
			if finalist == 1 && s.Position%10 == 0 {
				searches[i].Cost = min(5000, s.Limit)
			}
		}
		return err
	}
	if s := settle(t, c); s.Leader != 0 || s.End != confirm.Settled {
		t.Errorf("%+v", s)
	}
}
