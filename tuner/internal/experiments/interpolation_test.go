package main

import (
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestInterpolationIsSetAgainstTuningAtThatW(t *testing.T) {
	l := lab{program: buildProgram(t), out: t.TempDir(), draw: "a test", only: regexp.MustCompile(`gap W=2\.5`), progress: io.Discard}
	sheets, err := l.interpolation(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	// In this cell all good values do alike, and XBAE* searches from one side, for far fewer expansions.
	for name, within := range map[string][2]float64{"λ*": {0.9, 1.1}, "XBAE*": {0.9, 1.1}, "XBAE* over tuned λ*": {0.5, 0.8}} {
		got := column(t, sheets, sheets[0].Title, name)
		if ratio, err := strconv.ParseFloat(strings.Fields(got)[0], 64); err != nil || ratio < within[0] || ratio > within[1] {
			t.Errorf("%s: %s, want it within %v", name, got, within)
		}
	}
}
