// Package borrow finds the values that a study opens with among those of other cells.
package borrow

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/hanoi"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// quick is the stored name of the protocol that borrows by itself.
const quick = "quick"

// Start returns the different values that a study borrows from a table, which may be nil. Under
// the protocol quick, those shipped for another size follow, and none shipped for its own cell.
func Start(source table.Table, study *studies.Study) []kind.Values {
	values := nearest(source, study)
	if study.Protocol == quick {
		ownSize := func(e table.Entry) bool { return isOfSize(e, study.Size) }
		values = append(values, nearest(slices.DeleteFunc(shipped(), ownSize), study)...)
	}
	var different []kind.Values
	for _, v := range values {
		if !slices.Contains(different, v) {
			different = append(different, v)
		}
	}
	return different
}

// Warning says why a table that was named gives a stored study nothing, or is empty.
func Warning(source table.Table, stored *studies.Study) string {
	if source == nil {
		return ""
	}
	// A study may start from its own database, which has its result by now.
	others := slices.DeleteFunc(slices.Clone(source), func(e table.Entry) bool { return e.Cell == stored.Cell })
	switch {
	case !slices.Equal(Start(source, stored), stored.Start) && !slices.Equal(Start(others, stored), stored.Start):
		return "warning: --start-from is not used, since the study has begun with other values; " +
			"add values with --try, or start a study with a --label of its own"
	case len(nearest(source, stored)) == 0:
		return fmt.Sprintf("warning: --start-from has no %s to borrow for this domain and heuristic",
			stored.Kind().Title())
	}
	return ""
}

func shipped() table.Table { return append(table.Builtin(), table.BuiltinXBAE()...) }

// isOfSize takes an entry with no size for one from a table that does not record sizes.
func isOfSize(e table.Entry, size string) bool { return e.Size == size || e.Size == "" }

func isShipped(entry table.Entry) bool {
	return slices.ContainsFunc(append(shipped(), table.Published()...), func(e table.Entry) bool {
		return e.Row == entry.Row && e.W == entry.W && e.Values() == entry.Values()
	})
}

// nearest returns the values of the study's own size at its W and at the W on either side,
// and then one guess from the next smaller size and one from the next larger.
func nearest(source table.Table, study *studies.Study) (values []kind.Values) {
	var own, smaller, larger table.Table
	for _, e := range source {
		switch {
		case e.Domain != study.Domain || e.Cell.Kind() != study.Cell.Kind() || math.IsInf(unlikeness(e, study), 1):
		case isOfSize(e, study.Size):
			isOwnCell := e.W == study.W && e.Heuristic == study.Heuristic
			if !isOwnCell || study.Protocol != quick || !isShipped(e) {
				own = append(own, e)
			}
		case extent(e.Size) <= extent(study.Size):
			smaller = append(smaller, e)
		default:
			larger = append(larger, e)
		}
	}
	k, region := study.Kind(), study.Region()
	at, below, above := around(nearestRow(own, study), study.W)
	for _, tuned := range slices.Concat(at, below, above) {
		values = append(values, k.Carry(tuned, region))
	}
	for _, entries := range []table.Table{smaller, larger} {
		at, below, above := around(nearestRow(entries, study), study.W)
		if at == nil && below != nil && above != nil {
			at = []kind.Tuned{{W: study.W, Values: k.Between(below[0], above[0], study.W)}}
		}
		if found := slices.Concat(at, below, above); len(found) > 0 {
			values = append(values, k.Carry(found[0], region))
		}
	}
	return values
}

// nearestRow keeps the entries of the size and then the heuristic that is nearest to the
// study's. Those with its label come first, and then those with none.
func nearestRow(entries table.Table, study *studies.Study) table.Table {
	if len(entries) == 0 {
		return nil
	}
	distance := func(e table.Entry) float64 { return math.Abs(extent(cmp.Or(e.Size, study.Size)) - extent(study.Size)) }
	label := func(e table.Entry) int { return -slices.Index([]string{"", study.Label}, e.Label) }
	slices.SortStableFunc(entries, func(a, b table.Entry) int {
		return cmp.Or(cmp.Compare(distance(a), distance(b)), cmp.Compare(unlikeness(a, study), unlikeness(b, study)),
			cmp.Compare(label(a), label(b)))
	})
	row := entries[0].Row
	return slices.DeleteFunc(entries, func(e table.Entry) bool { return e.Row != row })
}

// around returns a row's first entry at w, and at the nearest W on either side. Each list has at most one.
func around(row table.Table, w solver.Decimal) (at, below, above []kind.Tuned) {
	for _, e := range row {
		switch tuned := []kind.Tuned{{W: e.W, Values: e.Values()}}; {
		case e.W == w && at == nil:
			at = tuned
		case e.W < w && (below == nil || e.W > below[0].W):
			below = tuned
		case e.W > w && (above == nil || e.W < above[0].W):
			above = tuned
		}
	}
	return at, below, above
}

// unlikeness is 0 for the study's own heuristic, and infinite for one that is nothing like it.
// Hanoi's are named for the size, and are compared by the share of the disks in each database.
func unlikeness(e table.Entry, study *studies.Study) float64 {
	if e.Heuristic == study.Heuristic {
		return 0
	}
	a, b, err := hanoi.ParseHeuristic(e.Heuristic)
	c, d, ownErr := hanoi.ParseHeuristic(study.Heuristic)
	if study.Domain != string(domains.Hanoi) || cmp.Or(err, ownErr) != nil || a+b == 0 || c+d == 0 {
		return math.Inf(1)
	}
	return math.Abs(float64(b*c-a*d)) / float64((a+b)*(c+d))
}

// extent orders sizes: it is the cells of a board like 4x5, or the number that a size starts with.
func extent(size string) float64 {
	numbers, product := size[:len(size)-len(strings.TrimLeft(size, "0123456789x"))], 1.0
	for side := range strings.SplitSeq(numbers, "x") {
		if n, err := strconv.Atoi(side); err == nil {
			product *= float64(n)
		}
	}
	return product
}
