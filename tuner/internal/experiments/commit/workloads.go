package main

import "fmt"

// workload is commands that both programs run, in order, with one job and on a new database.
// RUNNER and SIZES stand for runner.sh and its list of instances.
type workload struct {
	name     string
	commands []string
}

const (
	// In this cell the searches take next to nothing, so proposals and bookkeeping are what is timed.
	tinyStudy = "tune --domain pancake --size 6 --heuristic gap -w 2 --algorithm xbae" +
		" --instances random:2 --test-instances random:2:9"
	fewTrials, manyTrials = "tune 1,000 trials", "tune 5,000 trials"

	pancakes = " --domain pancake --size 10 --heuristic gap-1 -w 1.5"
	tiles    = " --domain stp --size 3x3 -w 2 --instances random:40 --test-instances random:30:9"
	towers   = " --domain hanoi --size 6 --heuristic pdb-4+2 -w 1.2,3" +
		" --instances random:20 --test-instances random:20:9"
	outside = " --runner RUNNER --domain mine --instances SIZES --split 0.5 -w 2"
)

// timed run by turns, for --rounds.
var timed = []workload{
	{"solve stp md-4", []string{"solve --domain stp --heuristic md-4 -w 1.1 --lambda 0.9915 --instances random:3"}},
	{"solve pancake gap-1", []string{
		"solve --domain pancake --heuristic gap-1 -w 1 --lambda 1 --instances random:1000",
	}},
	{"solve pancake gap-2", []string{
		"solve --domain pancake --heuristic gap-2 -w 1.1 --lambda 1 --instances random:30",
	}},
	{"solve hanoi", []string{"solve --domain hanoi --heuristic pdb-10+2 -w 1.5 --lambda 0 --instances random:200"}},
	onGrids("dao", "1", "1.5"), onGrids("dao", "1.5", "1.5"),
	onGrids("dao", "1", "sqrt2"), onGrids("dao", "1.5", "sqrt2"),
	onGrids("mazes", "1", "1.5"), onGrids("mazes", "1.5", "1.5"),
	onGrids("mazes", "1", "sqrt2"), onGrids("mazes", "1.5", "sqrt2"),
	{"test tiny searches", []string{
		"test --domain pancake --heuristic gap -w 2 --lambda 0,1/W^2,1/W,1 --optimum none --instances random:10000",
	}},
	{fewTrials, []string{tinyStudy + " --trials 1000"}},
	{manyTrials, []string{tinyStudy + " --trials 5000"}},
}

func onGrids(domain, w, diagonal string) workload {
	set := map[string]string{"dao": "test", "mazes": "random:600"}[domain]
	return workload{fmt.Sprintf("solve %s W=%s diagonal %s", domain, w, diagonal), []string{
		fmt.Sprintf("solve --domain %s -w %s --lambda 1 --instances %s --diagonal %s", domain, w, set, diagonal),
	}}
}

// checks run once, for their results alone.
var checks = []workload{
	{"check lambda", []string{"tune" + pancakes, "tune" + towers, "test"}},
	{"check resume", []string{"tune --trials 9 --seed 7" + tiles, "tune --trials 30 --seed 7" + tiles}},
	{"check per direction", []string{"tune --per-direction --trials 25" + tiles, "test --per-direction"}},
	{"check xbae", []string{"tune --algorithm xbae --trials 60" + tiles, "test --algorithm xbae,wa"}},
	{"check xbae enlarged", []string{
		"tune --algorithm xbae --trials 30 --domain pancake --size 10 --heuristic gap -w 2",
	}},
	{"check paper", []string{
		"tune --protocol paper --trials 15" + tiles, "tune --protocol paper --algorithm xbae --trials 15" + tiles,
	}},
	{"check range", []string{"tune --lambda-min 0.2 --lambda-max 0.6 --trials 20" + towers}},
	{"check confirm", []string{"tune --confirm-budget 3" + pancakes, "test"}},
	{"check confirm xbae", []string{"tune --confirm-budget 1 --algorithm xbae --trials 40" + tiles}},
	{"check runner", []string{"tune --trials 14" + outside, "test --runner RUNNER"}},
	{"check runner cap", []string{"tune --trials 14 --runner-cap 5000" + outside, "test --runner RUNNER"}},
	{"check test", []string{
		"test --domain pancake --heuristic gap -w 2 --table builtin --algorithm xbae,wbae,wa,wbia,wbs,wmm",
		"test --lambda 0,1/W,W --bound alb --max-expansions 150" + pancakes,
	}},
}
