package borrow

import (
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

func cell(domain, size, heuristic string, w solver.Decimal) table.Cell {
	return table.Cell{Row: table.Row{Domain: domain, Size: size, Heuristic: heuristic}, W: w}
}

func study(c table.Cell, protocol string) *studies.Study {
	return &studies.Study{Cell: c, Setup: studies.Setup{Protocol: protocol, Max: c.W}}
}

func TestTheNearestCellsAreTaken(t *testing.T) {
	entry := func(size, heuristic string, w, lambda solver.Decimal) table.Entry {
		return table.Entry{Cell: cell("stp", size, heuristic, w), Lambda: solver.Both(lambda)}
	}
	labelled := entry("4x4", "md", 15_000, 99)
	labelled.Label = "other"
	source := table.Table{
		labelled, entry("4x4", "md", 12_000, 98), entry("4x4", "md-4", 17_500, 97), entry("2x3", "md", 17_500, 96),
		entry("4x4", "md", 15_000, 1), entry("4x4", "md", 20_000, 20_000), entry("4x4", "md", 30_000, 95),
		entry("3x4", "md", 15_000, 10), entry("3x4", "md", 20_000, 30),
		entry("5x5", "md", 30_000, 5), entry("6x6", "md", 17_500, 94),
	}
	var got []solver.Decimal
	for _, v := range Start(source, study(cell("stp", "4x4", "md", 17_500), "fast")) {
		got = append(got, v.Lambda.Forward)
	}
	if want := []solver.Decimal{1, 17_500, 20, 5}; !slices.Equal(got, want) {
		t.Errorf("borrowed %v, want %v", got, want)
	}
}

func TestQuickBorrowsFromThePapersSize(t *testing.T) {
	for own, from := range map[table.Cell]table.Cell{
		cell("stp", "5x5", "md", 20_000):        cell("stp", "4x4", "md", 20_000),
		cell("hanoi", "15", "pdb-9+6", 15_000):  cell("hanoi", "12", "pdb-8+4", 15_000),
		cell("hanoi", "15", "pdb-13+2", 15_000): cell("hanoi", "12", "pdb-10+2", 15_000),
	} {
		for _, k := range []kind.Kind{kind.Single, kind.XBAE} {
			want, err := shipped().Lookup(from.As(k))
			got := Start(nil, study(own.As(k), quick))
			if err != nil || !slices.Equal(got, []kind.Values{want.Values()}) {
				t.Errorf("%s: borrowed %v, want %v; error %v", own.As(k), got, want.Values(), err)
			}
			if got := Start(nil, study(own.As(k), "fast")); got != nil {
				t.Errorf("%s: fast borrowed %v", own.As(k), got)
			}
		}
	}
}

func TestQuickNeverBorrowsTheShippedValuesOfItsCell(t *testing.T) {
	for _, e := range shipped() {
		if got := Start(nil, study(e.Cell, quick)); got != nil {
			t.Errorf("%s: borrowed %v by itself", e.Cell, got)
		}
	}
	own := table.BuiltinXBAE()[1]
	if got := Start(shipped(), study(own.Cell, quick)); len(got) != 2 || slices.Contains(got, own.Values()) {
		t.Errorf("%s: borrowed %v, want the two neighbours", own.Cell, got)
	}
	if got := Start(shipped(), study(own.Cell, "fast")); got[0] != own.Values() {
		t.Errorf("%s: fast borrowed %v, want its own first", own.Cell, got)
	}
}
