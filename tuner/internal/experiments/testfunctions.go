package main

import (
	"bufio"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/tpe"
)

//go:embed sampler_driver.py
var samplerDriver string

const functionTrials, functionStartup, functionSeeds = 70, 10, 40

// testFunction is a function of four numbers, and perhaps a category, whose minimum is 0.
type testFunction struct {
	name    string
	choices int
	// height takes the numbers less their best values, and the category less its best, modulo choices.
	height func(x [4]float64, category int) float64
}

var testFunctions = []testFunction{
	{"sphere", 0, func(x [4]float64, _ int) float64 { return sphere(x) }},
	{"slanted valley", 0, func(x [4]float64, _ int) float64 {
		return sphere([4]float64{3 * (x[0] - x[1]), x[0] + x[1], 3 * (x[2] + x[3]), x[2] - x[3]})
	}},
	{"Rosenbrock", 0, func(x [4]float64, _ int) (sum float64) {
		for i := range 3 {
			u, v := 4*x[i]+1, 4*x[i+1]+1
			sum += 100*square(v-u*u) + square(1-u)
		}
		return sum
	}},
	{"Rastrigin", 0, func(x [4]float64, _ int) (sum float64) {
		for _, u := range x {
			sum += 100*u*u + 10*(1-math.Cos(20*math.Pi*u))
		}
		return sum
	}},
	{"terraces", 0, func(x [4]float64, _ int) float64 { return math.Ceil(25*math.Sqrt(sphere(x))) / 25 }},
	{"sphere moved by a category", 3, func(x [4]float64, category int) float64 {
		x[0] += 0.2 * float64(category)
		return sphere(x) + 0.05*float64(category)
	}},
}

func square(x float64) float64 { return x * x }

func sphere(x [4]float64) float64 { return x[0]*x[0] + x[1]*x[1] + x[2]*x[2] + x[3]*x[3] }

// problem is a testFunction with its optimum where the seed puts it.
type problem struct {
	seed  int
	space []tpe.Dimension
	value func(point []float64) float64
}

func (f testFunction) problem(seed int) problem {
	space := []tpe.Dimension{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}}
	if f.choices > 0 {
		space = append(space, tpe.Dimension{Name: "category", Choices: f.choices})
	}
	random := rand.New(rand.NewPCG(uint64(seed), 1))
	optimum := [4]float64{random.Float64(), random.Float64(), random.Float64(), random.Float64()}
	return problem{seed, space, func(point []float64) float64 {
		var x [4]float64
		for i := range x {
			x[i] = point[i] - optimum[i]
		}
		if f.choices == 0 {
			return f.height(x, 0)
		}
		return f.height(x, (int(point[len(x)])+seed)%f.choices)
	}}
}

func (p problem) lowestByTPE() (float64, error) {
	request, lowest := tpe.Request{Space: p.space, Startup: functionStartup}, math.Inf(1)
	for trial := range functionTrials {
		request.Key = fmt.Sprint(p.seed, " ", trial)
		point, err := tpe.Propose(request)
		if err != nil {
			return 0, err
		}
		value := p.value(point)
		request.History, lowest = append(request.History, tpe.Observation{Point: point, Value: value}), min(lowest, value)
	}
	return lowest, nil
}

// lowestByOptuna has one study with the driver. A failed write shows as a failed read.
func (p problem) lowestByOptuna(to io.Writer, from *bufio.Reader) (float64, error) {
	fmt.Fprint(to, p.seed, functionTrials, functionStartup)
	for _, d := range p.space {
		fmt.Fprint(to, " ", d.Choices)
	}
	fmt.Fprintln(to)
	point, lowest := make([]float64, len(p.space)), math.Inf(1)
	for range functionTrials {
		for i := range point {
			if _, err := fmt.Fscan(from, &point[i]); err != nil {
				return 0, fmt.Errorf("no point came from Optuna; --python must name a Python that has it: %w", err)
			}
		}
		value := p.value(point)
		fmt.Fprintln(to, value)
		lowest = min(lowest, value)
	}
	return lowest, nil
}

func (l *lab) againstOptuna(ctx context.Context) (results sheet.Sheet, err error) {
	results = sheet.Sheet{
		Title:   fmt.Sprintf("Lowest value in %d trials in four dimensions, median of %d seeds", functionTrials, functionSeeds),
		Columns: []string{"function", "lambdatune", "Optuna's multivariate TPE", "ratio"},
	}
	to, output, end, err := l.startDriver(ctx, l.python, "-c", samplerDriver)
	if err != nil {
		return results, err
	}
	defer func() { err = errors.Join(err, end()) }()
	from := bufio.NewReader(output)
	for _, f := range testFunctions {
		l.progressf("%s", f.name)
		ours, theirs := make([]float64, functionSeeds), make([]float64, functionSeeds)
		for i := range functionSeeds {
			p := f.problem(i + 1)
			if ours[i], err = p.lowestByTPE(); err != nil {
				return results, err
			}
			if theirs[i], err = p.lowestByOptuna(to, from); err != nil {
				return results, err
			}
		}
		our, their := quantile(0.5, ours), quantile(0.5, theirs)
		results.Add(sheet.String(f.name), sheet.Fixed(our, 4), sheet.Fixed(their, 4), sheet.Fixed(our/their, 2))
	}
	return results, nil
}
