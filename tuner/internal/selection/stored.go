package selection

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// Among returns the selection as a filter on stored cells, whose domains may be
// anyone's labels. It refuses a name that is neither built in nor among the rows.
func (s Cells) Among(stored table.Table) (table.Filter, error) {
	f, rows := s.Family().Family(), stored.Rows()
	f.Weights = s.Weights
	known := domains.All()
	for _, word := range s.Domains {
		name, err := domains.Parse(word)
		switch {
		case slices.ContainsFunc(rows, func(r table.Row) bool { return r.Domain == word }):
			f.Domains = append(f.Domains, word)
		case err == nil:
			f.Domains = append(f.Domains, string(name))
		case !strings.EqualFold(word, "all"):
			return f, usage.Errorf("--domain: %w; stored are %s", err, describeRows(rows))
		}
	}
	if len(f.Domains) < len(s.Domains) {
		f.Domains = nil
	}
	for _, word := range s.Heuristics {
		if !slices.ContainsFunc(rows, func(r table.Row) bool { return r.Heuristic == word }) {
			word = strings.ToLower(word)
			if !slices.ContainsFunc(known, func(name domains.Name) bool { return name.Knows(word) }) {
				return f, usage.Errorf("--heuristic: unknown heuristic %q; stored are %s", word, describeRows(rows))
			}
		}
		f.Heuristics = append(f.Heuristics, word)
	}
	if s.moves != "" && !s.opaque && f.Heuristics == nil {
		f.Heuristics = []string{s.moves.Heuristic()}
	}
	if s.Size() != "" {
		f.Sizes = []string{strings.ReplaceAll(strings.ToLower(s.Size()), "×", "x")}
	}
	if !s.HasGraph() {
		return f, nil
	}
	size, err := s.sets.GraphSizeIn(stored)
	f.Sizes = []string{size}
	return f, err
}

func describeRows(rows []table.Row) string {
	if len(rows) == 0 {
		return "no rows"
	}
	return sheet.FormatList(rows)
}

// choose returns the items whose entry is selected, or says what there is instead.
func choose[T any](items []T, entryOf func(T) table.Entry, chosen Cells, where string) ([]T, error) {
	var present table.Table
	for _, item := range items {
		present = append(present, entryOf(item))
	}
	filter, err := chosen.Among(present)
	if err != nil {
		return nil, err
	}
	isOther := func(item T) bool { return !filter.Matches(entryOf(item).Cell) }
	if found := slices.DeleteFunc(slices.Clone(items), isOther); len(found) > 0 {
		return found, nil
	}
	return nil, nothingChosen(present, chosen, where)
}

// nothingChosen says what there is in place of an empty selection.
func nothingChosen(present table.Table, chosen Cells, where string) error {
	if len(present) == 0 {
		return fmt.Errorf("%s has no λ* yet; run `lambdatune tune` first", where)
	}
	wanted := chosen.Family().Family()
	same, others := present.Select(wanted), otherFamilies(present, wanted)
	if len(same) == 0 {
		return fmt.Errorf("%s has no studies of this kind and label, only %s", where, others)
	}
	if others != "" {
		others = "; it also has " + others
	}
	return fmt.Errorf("%s has no %s for this selection: it has %s, at W = %s%s; `lambdatune tune` adds more",
		where, chosen.Family().Kind().Title(), describeRows(same.Rows()), sheet.FormatList(same.Weights()), others)
}

// otherFamilies names the kinds and labels that a filter leaves out, with the flags that select each.
func otherFamilies(present table.Table, wanted table.Filter) string {
	var names []string
	families := present.Families()
	// A mistyped label mostly starts like the one that was meant.
	slices.SortStableFunc(families, func(a, b table.Table) int {
		return sharedStart(b[0].Label, wanted.Label) - sharedStart(a[0].Label, wanted.Label)
	})
	for _, family := range families {
		cell := family[0].Cell
		if wanted.Matches(cell) {
			continue
		}
		name, flags := cell.Kind().Title()+" with no label", cell.Kind().Flags()
		if cell.Label != "" {
			name, flags = fmt.Sprintf("%s with the label %q", cell.Kind().Title(), cell.Label),
				append(flags, cell.LabelFlags()...)
		}
		names = append(names, fmt.Sprintf("%s (%s)", name, cmp.Or(sheet.ShellLine(flags...), "the default")))
	}
	return sheet.FormatList(names)
}

func sharedStart(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

// Studies returns the selected studies of the database at path, at least one.
func (s Cells) Studies(ctx context.Context, path string) ([]studies.Study, error) {
	all, err := studies.ReadAll(ctx, path)
	if err != nil {
		return nil, err
	}
	return choose(all, toSelectBy, s, path)
}

// toSelectBy returns as much of a study's entry as a selection needs, which it has before any λ*.
func toSelectBy(study studies.Study) table.Entry {
	return table.Entry{Cell: study.Cell, Origin: &table.Origin{Flags: study.Flags, Program: study.Program}}
}

// OfAnyKind returns the selected studies of every kind, label by label. With no labels, it takes all.
func (s Cells) OfAnyKind(all []studies.Study, labels []string, where string) (chosen []studies.Study, err error) {
	anyLabel := labels == nil
	if anyLabel {
		labels = []string{""}
	}
	// present has each study as if it were of the selected kind, and of the selected label if that is its own.
	present := func() (entries table.Table) {
		for _, study := range all {
			if anyLabel || study.Label == s.Label {
				study.Cell = table.Cell{Row: study.Row, W: study.W, Label: s.Label}
			}
			entries = append(entries, toSelectBy(study))
		}
		return entries
	}
	filter, err := s.Among(present())
	if err != nil {
		return nil, err
	}
	filter.Label = ""
	byLabel := map[string][]studies.Study{}
	for _, study := range all {
		if !anyLabel {
			filter.Label = study.Label
		}
		if filter.Matches(table.Cell{Row: study.Row, W: study.W, Label: filter.Label}) {
			byLabel[filter.Label] = append(byLabel[filter.Label], study)
		}
	}
	for _, s.Label = range slices.Compact(slices.Sorted(slices.Values(labels))) {
		if len(byLabel[s.Label]) == 0 {
			return nil, nothingChosen(present(), s, where)
		}
		chosen = append(chosen, byLabel[s.Label]...)
	}
	return chosen, nil
}

// WithScores is [Cells.OfAnyKind] for studies and scores together: a tested cell needs no study to be selected.
func (s Cells) WithScores(
	all []studies.Study, scores []studies.Score, labels []string, where string,
) ([]studies.Study, []studies.Score, error) {
	candidates, isCandidate := slices.Clone(all), map[table.Cell]bool{}
	for _, study := range all {
		isCandidate[study.Cell] = true
	}
	unstudied := map[table.Cell]bool{}
	for _, score := range scores {
		if !isCandidate[score.Cell] {
			flags, _ := sheet.SplitWords(score.TestFlags) // they only help to know a graph by its file
			candidates = append(candidates, studies.Study{Cell: score.Cell, Flags: flags})
			isCandidate[score.Cell], unstudied[score.Cell] = true, true
		}
	}
	chosen, err := s.OfAnyKind(candidates, labels, where)
	isChosen := map[table.Cell]bool{}
	for _, study := range chosen {
		isChosen[study.Cell] = true
	}
	isOutdated := outdatedRivals(all)
	isLeftOut := func(score studies.Score) bool { return !isChosen[score.Cell] || isOutdated(score) }
	return slices.DeleteFunc(chosen, func(study studies.Study) bool { return unstudied[study.Cell] }),
		slices.DeleteFunc(slices.Clone(scores), isLeftOut), err
}

// outdatedRivals returns a test for a score of another label's values that its study has since left.
// A report holds each score to its study, but cannot do so if that study is not selected.
func outdatedRivals(all []studies.Study) func(studies.Score) bool {
	byCell := map[table.Cell]*studies.Study{}
	for i := range all {
		byCell[all[i].Cell] = &all[i]
	}
	return func(score studies.Score) bool {
		study := byCell[score.StudyIn(score.Cell)]
		if study == nil || study.Label == score.Label {
			return false
		}
		winner, ok := study.Winner()
		return ok && winner.Values() != score.Values()
	}
}

// OfAlgorithm returns those of some studies that tune an algorithm, at least one.
func OfAlgorithm(all []studies.Study, algorithm solver.Algorithm, where string) ([]studies.Study, error) {
	all = slices.DeleteFunc(all, func(study studies.Study) bool { return study.Kind().Algorithm() != algorithm })
	if len(all) == 0 {
		return nil, fmt.Errorf("none of the selected studies in %s tunes %s; leave out --algorithm", where, algorithm)
	}
	return all, nil
}

// Absent returns the W, domains and heuristics that were selected by name and are not among the entries.
func (s Cells) Absent(entries table.Table) (names []string) {
	weights := entries.Weights()
	for _, w := range s.Weights {
		if _, found := slices.BinarySearch(weights, w); !found {
			names = append(names, "W = "+w.String())
		}
	}
	for _, name := range slices.Concat(s.Domains, s.Heuristics) {
		has := func(e table.Entry) bool {
			return strings.EqualFold(e.Domain, name) || strings.EqualFold(e.Heuristic, name)
		}
		if !strings.EqualFold(name, "all") && !slices.ContainsFunc(entries, has) {
			names = append(names, name)
		}
	}
	return names
}
