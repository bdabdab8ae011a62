package main

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// tally is the work of a solver on a list of instances. Seconds are those inside searches.
type tally struct {
	expansions, seconds, cost float64
	peak                      machine.Bytes
}

func (t tally) rate() float64 { return t.expansions / t.seconds / 1e6 }

// peerCall is one run of the authors' BAE*. gridMap names the map that it is on, if any.
type peerCall struct {
	args    []string
	gridMap string
}

var (
	peerPuzzle = regexp.MustCompile(`(?m)^\[I\].* [Ii]nstance: (?:\(4x4\))?(.*)$`)
	peerRoute  = regexp.MustCompile(`(?m)^\[I\].* start: \((\d+), (\d+)\); goal: \((\d+), (\d+)\)`)
	peerResult = regexp.MustCompile(`(?m)^\[R\].* solution:? ([\d.]+); expanded:? (\d+);.* time:? ([\d.]+)s`)
)

// runPeer returns the peer's work, and the instances that it chose, in our notation.
func runPeer(ctx context.Context, program string, calls []peerCall) (work tally, instances []string, err error) {
	for _, call := range calls {
		done, err := execute(ctx, program, call.args...)
		if err != nil {
			return work, nil, err
		}
		work.peak = max(work.peak, done.peak)
		for _, match := range peerPuzzle.FindAllStringSubmatch(done.stdout, -1) {
			instances = append(instances, match[1])
		}
		for _, match := range peerRoute.FindAllStringSubmatch(done.stdout, -1) {
			instances = append(instances, call.gridMap+" "+strings.Join(match[1:], " "))
		}
		for _, match := range peerResult.FindAllStringSubmatch(done.stdout, -1) {
			r := record{"cost": match[1], "expansions": match[2], "seconds": match[3]}
			work.cost, work.expansions, work.seconds = work.cost+r.number("cost"), work.expansions+r.number("expansions"), work.seconds+r.number("seconds")
		}
	}
	return work, instances, nil
}

// gridCalls has the peer solve 20 evenly spaced rows of every so many scenarios.
func gridCalls(domain string, every int) ([]peerCall, error) {
	data := benchmarks.DefaultFolder()
	var calls []peerCall
	for i, scenario := range benchmarks.Files("scenarios/" + domain + "/") {
		if i%every != 0 {
			continue
		}
		content, err := data.Read(scenario)
		if err != nil {
			return nil, err
		}
		name := domain + "/" + strings.TrimSuffix(path.Base(scenario), ".scen")
		args := []string{"-d", "grid", "-h", "od", "-a", "BAE-a", "-m", filepath.Join(string(data), "maps", name), "-s", filepath.Join(string(data), scenario), "-i"}
		for row, rows := 0, strings.Count(string(content), ".map"); row < rows; row += max(rows/20, 1) {
			args = append(args, strconv.Itoa(row))
		}
		calls = append(calls, peerCall{args, name})
	}
	if len(calls) == 0 {
		return nil, fmt.Errorf("%s has no scenarios", domain)
	}
	return calls, nil
}
