package instances_test

import (
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
)

func TestBurntPancakesAreRefusedByName(t *testing.T) {
	for _, line := range []string{
		"-2 -1 3 4", "1 2 3 -4", "-4 1 2 3", "-2 1", "[+2, -1, +3]", "1 -0 2", "−2 −1 3", "-2.0,1.0,3.0",
		"7: (-2 -1 3) 5", "-2 -1 3 -> 1 2 3", "2b 1u 3u", "2- 1+ 3+", "2* 1 3", "2' 1 3'", "b2 1 3", "~2 1 3",
		"2\u0304 1 3", "2↓ 1↑ 3↑", "[(2, True), (1, False), (3, False)]", "(2,1) (1,0) (3,0)", "-2 1 3 # one",
	} {
		path := write(t, t.TempDir(), "stacks", "# stacks\n"+line+"\n")
		_, err := new(instances.Loader).Load(domains.Pancake, instances.Spec(path))
		if err == nil || !strings.Contains(err.Error(), ":2: this is a stack of burnt pancakes") {
			t.Errorf("%s: error %v", line, err)
		}
	}
}

func TestPlainPancakesAreNotTakenForBurnt(t *testing.T) {
	for _, text := range []string{
		"[3 1 2] -1", "'3 1 2'", "3 1 2 # -2 -1 3", "# -2 -1 3\n3 1 2", "for gap -1 and -2\n3 1 2", "3 1 2->1 2 3",
	} {
		if got := summary(loadText(t, &instances.Loader{}, domains.Pancake, text)); !strings.HasPrefix(got, "2 0 1") {
			t.Errorf("%q is read as %s", text, got)
		}
	}
}
