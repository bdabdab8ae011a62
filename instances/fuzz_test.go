package instances

import (
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
)

// FuzzPuzzles is FuzzLoad without files, which is many times faster.
func FuzzPuzzles(f *testing.F) {
	for choice := range uint8(12) {
		for _, text := range []string{
			"id;start;goal;cost\n1;[1,2,0,3];[0,1,2,3];2", "2\n1 0\n2 3", "2 2\nstart of each tile\n1\n0\n2\n3\ngoal\n0 1 2 3",
			"0: (0) 2 (1) 1 (2) (3) -> (0) 2 1 (1) (2) (3) 7", "0 2 1 3\n1 3 1 2 # note", `"A","C";"D","D";3`,
		} {
			f.Add(choice, text)
		}
	}
	f.Fuzz(func(t *testing.T, choice uint8, text string) {
		set := &Set{Domain: []domains.Name{domains.STP, domains.Pancake, domains.Hanoi}[choice%3]}
		layout := []Layout{{}, {Goal: BlankLast, FirstPeg: Peg1}, {Goal: BlankFirst, Listing: CellOfTile}, {Goal: BlankLast, Listing: CellOfTile}}[choice/3%4]
		if parsePuzzles(set, "", layout, document{"set", text}) != nil || len(set.Instances) == 0 {
			return
		}
		written, back := strings.Join(set.Lines(), "\n"), &Set{Domain: set.Domain}
		if err := parsePuzzles(back, "", Layout{}, document{"written", written}); err != nil || back.Fingerprint() != set.Fingerprint() {
			t.Errorf("%q does not read back: error %v", written, err)
		}
	})
}
