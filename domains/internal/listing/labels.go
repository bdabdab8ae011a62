package listing

import (
	"regexp"
	"slices"
	"strings"
)

var (
	startLabel = regexp.MustCompile(`(?i)^\W*(start|initial)`)
	goalLabel  = regexp.MustCompile(`(?i)^\W*(goal|end|target|final)`)
)

func (r *row) strayGoal() error {
	return r.Errorf("this goal follows no line labelled as a start; write START -> GOAL on one line")
}

// detachLabels gives a label that shares its line with numbers a row of its own, if
// some line is labelled as a goal.
func detachLabels(rows []row) ([]row, error) {
	goal := slices.IndexFunc(rows, func(r row) bool {
		return !r.isText() && (r.hasLabel(goalLabel) || strings.HasPrefix(r.Text, "->"))
	})
	if goal < 0 {
		return rows, nil
	}
	isStart := func(r row) bool { return startLabel.MatchString(r.Text) }
	if !goalLabel.MatchString(rows[goal].Text) || !slices.ContainsFunc(rows[:goal], isStart) {
		return nil, rows[goal].strayGoal()
	}
	detached := make([]row, 0, 2*len(rows))
	for _, r := range rows {
		if !r.isText() && (startLabel.MatchString(r.Text) || goalLabel.MatchString(r.Text)) && r.stray == "" {
			detached, r.words = append(detached, row{Line: r.Line, words: r.words}), nil
			r.Text = ""
		}
		detached = append(detached, r)
	}
	return detached, nil
}

// foldLabelled reads starts and goals that stand under labels, over any number of lines.
func (l *listing) foldLabelled(rows []row, label int) error {
	if label > 0 && len(rows[label-1].numbers) == 2 && len(rows[label-1].words) == 0 && l.shape.Rows == 0 {
		l.shape = Shape{Rows: rows[label-1].numbers[0], Columns: rows[label-1].numbers[1]}
	}
	if i := slices.IndexFunc(rows[:label], func(r row) bool { return !r.isText() && len(r.numbers) > 2 }); i >= 0 {
		return rows[i].Errorf("%s stands above the first label; correct or remove the line", rows[i].Excerpt())
	}
	l.asides = slices.Clone(rows[:label])
	l.labelled = l.notation.hasBoards() && strings.Contains(strings.ToLower(rows[label].Text), "each tile")
	for _, r := range rows[label:] {
		if len(r.numbers) == 0 && startLabel.MatchString(r.Text) {
			l.rows = append(l.rows, row{Line: r.Line})
			continue
		}
		switch last := &l.rows[len(l.rows)-1]; {
		case len(r.numbers) == 0 && goalLabel.MatchString(r.Text):
			last.breaks = []int{len(last.numbers)}
		case len(r.words) > 0:
			return r.Errorf("%s is neither a number nor the label of a start or goal; correct or remove the line",
				r.Excerpt())
		default:
			last.numbers, last.lettered = append(last.numbers, r.numbers...), r.lettered
		}
	}
	for _, r := range l.rows {
		if len(r.breaks) > 0 && len(r.numbers) != 2*r.breaks[0] {
			return r.Errorf("the start has %d numbers and the goal %d; give both the same",
				r.breaks[0], len(r.numbers)-r.breaks[0])
		}
	}
	l.takeShape(spelledSize(rows[:label]))
	return nil
}

func (r *row) hasLabel(label *regexp.Regexp) bool {
	return len(r.words) > 0 && label.MatchString(r.Text)
}
