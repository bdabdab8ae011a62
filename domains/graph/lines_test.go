package graph

import (
	"strings"
	"testing"
)

func TestAnOverLongLineEndsTheReadingAtItsNumber(t *testing.T) {
	longest := strings.Repeat("x", maxLineLength)
	r := newLineReader("f", strings.NewReader("a b\n\n"+longest+"\n,,\n"+longest+"x\nc d\n"))
	for _, want := range []int{1, 3} {
		if !r.next() || r.number != want {
			t.Fatalf("at line %d with error %v, want line %d", r.number, r.err, want)
		}
	}
	for range 3 {
		if r.next() || r.err == nil || !strings.HasPrefix(r.err.Error(), "f:5: the line is longer than the limit") {
			t.Fatalf("at line %d with error %v", r.number, r.err)
		}
	}
}

func TestLinesOfEveryKindCountTowardsTheLimit(t *testing.T) {
	for _, line := range []string{"\n", " , \n", "# comment\n", "1 1 1\n"} {
		for count, refused := range map[int]bool{100: false, 101: true} {
			r := newLineReader("f", strings.NewReader(strings.Repeat(line, count)))
			r.most = 100
			for more := true; more; {
				more = r.next()
			}
			if (r.err != nil) != refused || refused && !strings.Contains(r.err.Error(), "limit of 100 lines") {
				t.Errorf("%d of %q: error %v", count, line, r.err)
			}
		}
	}
}
