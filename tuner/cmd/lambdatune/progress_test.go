package main

import (
	"strings"
	"testing"
)

func TestASlowStudyNamesQuickAndItsMostPromisingValues(t *testing.T) {
	w := newWorkplace(t)
	w.script("solver", "[ -e solved ] && exec sleep 60; touch solved; echo 5")
	said, err := w.command("tune --domain pancake --heuristic gap -w 2 --runner ./solver --jobs 1 --time-limit 4s").
		CombinedOutput()
	if err == nil {
		t.Error("a run with no answer has succeeded")
	}
	for _, want := range []string{
		"will take minutes or more. --protocol quick",
		"the most promising values so far are λ = 0.2500, which solved 1 of the 100 instances; --protocol quick",
	} {
		if count := strings.Count(string(said), want); count != 1 {
			t.Errorf("%q stands %d times in\n%s", want, count, said)
		}
	}
}
