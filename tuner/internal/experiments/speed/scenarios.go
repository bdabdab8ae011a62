package main

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

// The fields of a scenario's row, up to the last.
const (
	bucketField  = 0
	startField   = 4
	optimumField = 8
)

// scenario is rows of a benchmark map's scenario file, each as its fields.
type scenario struct {
	gridMap string
	rows    [][]string
}

// scenariosOf reads every so many scenarios of a domain, and keeps up to count rows of each.
func scenariosOf(domain string, every, count int) (all []scenario, err error) {
	for i, file := range benchmarks.Files("scenarios/" + domain + "/") {
		if i%every != 0 {
			continue
		}
		content, err := benchmarks.DefaultFolder().Read(file)
		if err != nil {
			return nil, err
		}
		var rows [][]string
		for line := range strings.Lines(string(content)) {
			// An optimum of 0 marks a row with no path.
			if row := strings.Fields(line); len(row) == optimumField+1 && strings.Trim(row[optimumField], "0.") != "" {
				rows = append(rows, row)
			}
		}
		if len(rows) == 0 {
			return nil, fmt.Errorf("%s has no row with a path", file)
		}
		rows = evenly(rows, count)
		for _, row := range rows {
			for i := range row {
				row[i] = strings.Clone(row[i]) // lets go of the file, as our memory counts in a child's peak
			}
		}
		all = append(all, scenario{domain + "/" + strings.TrimSuffix(path.Base(file), ".scen"), rows})
	}
	return all, nil
}

// evenly chooses evenly spaced rows, no two of a bucket, since the authors' solver skips the second.
func evenly(rows [][]string, count int) (chosen [][]string) {
	taken := map[string]bool{}
	for i := range count {
		if row := rows[(2*i+1)*len(rows)/(2*count)]; !taken[row[bucketField]] {
			taken[row[bucketField]], chosen = true, append(chosen, row)
		}
	}
	return chosen
}

func (s scenario) mapFile() string {
	return filepath.Join(string(benchmarks.DefaultFolder()), "maps", s.gridMap)
}

// lines are those of a scenario file, for a peer.
func (s scenario) lines() []string {
	lines := []string{"version 1"}
	for _, row := range s.rows {
		lines = append(lines, strings.Join(row, "\t"))
	}
	return lines
}

// routesOf returns the rows in our notation.
func routesOf(scenarios []scenario) (routes []string) {
	for _, s := range scenarios {
		for _, row := range s.rows {
			routes = append(routes, s.gridMap+" "+strings.Join(row[startField:optimumField], " "))
		}
	}
	return routes
}
