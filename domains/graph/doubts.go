package graph

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// evidence is what the rows of a table show about the way in which it was read.
type evidence struct {
	rows int
	// first is the ends of the first row, and met says whether a later row has each.
	first [2]node
	met   [2]bool

	zeros                 int
	cheapest, dearest     float64
	firstCost             float64
	costsVary, sourcesMix bool // they do not just count the rows
	marks                 marks
	// comments is those that have the shape of a row.
	comments []row
}

func (e *evidence) add(t *edgeTable, ends [2]node, cost float64) {
	if e.rows == 0 {
		e.first, e.firstCost, e.cheapest = ends, cost, cost
	}
	for i, n := range e.first {
		e.met[i] = e.met[i] || e.rows > 0 && (ends[0] == n || ends[1] == n)
	}
	if cost == 0 {
		e.zeros++
	}
	e.cheapest, e.dearest = min(e.cheapest, cost), max(e.dearest, cost)
	e.costsVary = e.costsVary || cost != e.firstCost+float64(e.rows)
	if labels := t.list.ids.labels; !e.sourcesMix {
		e.sourcesMix = labels[ends[0]] < 0 || int(labels[ends[0]]) != int(labels[e.first[0]])+e.rows
	}
	e.rows++
}

// isCommentedRow takes a line that starts like a comment if it starts with a known node, and remembers it otherwise.
func (t *edgeTable) isCommentedRow() bool {
	if len(t.fields) < t.width {
		return false
	}
	if t.list.ids.has(string(t.fields[0])) {
		return true
	}
	if e := &t.evidence; len(e.comments) < mostHeadComments && len(t.text) < describe.MaxLineLength {
		e.comments = append(e.comments, rowsOf([]describe.Line{t.line()}, t.separator)...)
	}
	return false
}

// marks is what the costs show about their points and commas.
type marks struct {
	// doubtful is the first cost that may have a thousands separator, such as 1,200. decimal has the marks that
	// some cost shows to be decimal ones.
	doubtful map[byte]describe.Line
	decimal  [256]bool
}

func (m *marks) add(s *scanner, cost []byte) {
	at := bytes.IndexAny(cost, ".,")
	if at < 0 {
		return
	}
	mark := cost[at]
	if at < 1 || at > 3 || len(cost) != at+4 || cost[0] == '0' {
		m.decimal[mark] = true
	} else if _, seen := m.doubtful[mark]; !seen {
		if m.doubtful == nil {
			m.doubtful = map[byte]describe.Line{}
		}
		m.doubtful[mark] = describe.Line{File: s.file, Number: s.number, Text: string(cost)}
	}
}

// betterReading is the error of a reading that the rows have refuted, when they leave just one other.
type betterReading struct {
	reason  string
	columns describe.Columns
}

func (b *betterReading) Error() string {
	return b.reason + "; say so with --columns " + string(b.columns)
}

// check holds the reading to the rows. Where another one is possible too, it warns and names the flag that settles it.
func (t *edgeTable) check() error {
	if t.list.count == 0 {
		return nil
	}
	if err := t.checkCounts(); err != nil {
		return err
	}
	if t.choices.firstLine == 0 {
		if err := t.checkFirstRow(); err != nil {
			return err
		}
	}
	t.checkSkippedLines()
	t.checkMarks()
	return t.checkCosts()
}

func (t *edgeTable) warnf(format string, args ...any) { t.list.warnf(format, args...) }

// checkCounts holds the graph to the lines that were taken for its counts. There may be nodes that no edge names.
func (t *edgeTable) checkCounts() error {
	if len(t.counts) == 0 {
		return nil
	}
	stated := t.counts[0].wholeNumbers()
	if len(t.counts) > 1 {
		stated = append(stated, t.counts[1].wholeNumbers()...)
	}
	nodes, edges := int64(t.list.ids.count()), int64(t.evidence.rows)
	if len(stated) == 1 && (stated[0] >= nodes || stated[0] == edges) || stated[0] >= nodes && stated[1] == edges {
		t.list.notes = append(t.list.notes, fmt.Sprintf("%s: the numbers above line %d are taken for counts of "+
			"its nodes and edges", t.file, t.rows[0].Number))
		return nil
	}
	return t.counts[0].Errorf("this line is taken for the numbers of nodes and edges, but the file has %d and %d; "+
		"correct it, or pass over it with --columns first-line=%d", nodes, edges, t.rows[0].Number)
}

// checkFirstRow asks whether the first edge is a count line or a header.
func (t *edgeTable) checkFirstRow() error {
	if t.hasHeader() || len(t.counts) > 0 || len(t.rows) < 2 {
		return nil
	}
	e, first := &t.evidence, t.rows[0]
	nodes, edges := int64(t.list.ids.count()), int64(e.rows-1)
	for _, met := range e.met {
		if !met {
			nodes--
		}
	}
	numbers, doubt := first.wholeNumbers(), ""
	isCount := len(numbers) > 1 && numbers[1] == edges && numbers[0] >= nodes && e.first[0] != e.first[1]
	switch {
	case isCount && edges > numbers[0]+1 && !e.met[1]:
		return &betterReading{
			fmt.Sprintf("line %d of %s counts the nodes and the edges", first.Number, t.file),
			describe.Columns("first-line=" + strconv.Itoa(first.Number+1)),
		}
	case isCount && numbers[0] <= nodes+1:
		doubt = "count the nodes and the edges"
	case t.separator != ' ' && first.fields[0] == "0" && countsUp(first.fields):
		doubt = "be the header that pandas gives to unnamed columns"
	case e.met == [2]bool{} && !isNumber(first.field(t.place(sourceRole))) && (e.rows > 2 || t.rows[1].hasNumber()) &&
		!isNumber(first.field(t.place(costRole))):
		doubt = "be a header or a title, since no other line has its nodes"
	default:
		return nil
	}
	t.warnf("line %d of %s, %s, is read as an edge, but it may %s; --columns first-line=%d passes over it, "+
		"and first-line=%[1]d keeps it", first.Number, t.file, first.Excerpt(), doubt, first.Number+1)
	return nil
}

// checkSkippedLines looks for edges among the titles, the header and the comments.
func (t *edgeTable) checkSkippedLines() {
	source, target := t.place(sourceRole), t.place(targetRole)
	hasNode := func(r row) bool {
		return r.field(source) != "" && r.field(target) != "" &&
			(t.list.ids.has(r.field(source)) || t.list.ids.has(r.field(target)))
	}
	above := slices.Clone(t.titles)
	if !t.header.hasNumber() {
		above = append(above, t.header)
	}
	if at := slices.IndexFunc(above, hasNode); at >= 0 && t.choices.firstLine == 0 {
		r := above[at]
		t.warnf("line %d of %s, %s, is taken for a header, but it names a node; --columns first-line=%[1]d reads "+
			"it as an edge, and first-line=%[4]d passes over it", r.Number, t.file, r.Excerpt(), t.rows[0].Number)
	}
	edges := slices.DeleteFunc(t.evidence.comments, func(r row) bool {
		cost := t.place(costRole)
		return !hasNode(r) || r.width() > t.width || cost != absent && !startsLikeCost(r.field(cost))
	})
	if len(edges) > 0 {
		t.warnf("line %d of %s, %s, is skipped as a comment, but it looks like an edge, as do %d more; "+
			"quote the first field of an edge, and put a blank after the mark of a comment",
			edges[0].Number, t.file, edges[0].Excerpt(), len(edges)-1)
	}
}

// checkMarks warns of a mark that may set off thousands. A point is suspect only where commas may be decimal.
func (t *edgeTable) checkMarks() {
	m := t.evidence.marks
	_, hasCommas := m.doubtful[',']
	for _, mark := range []byte(",.") {
		cost, found := m.doubtful[mark]
		if found && !m.decimal[mark] && (mark == ',' || t.separator == ';' || m.decimal[','] || hasCommas) {
			t.warnf("the cost %s on line %d of %s is read as a fraction, but %q may set off thousands; "+
				"--columns decimal=point or decimal=comma says which mark is the decimal one",
				cost.Text, cost.Number, t.file, string(mark))
			return
		}
	}
}

// areTimestamps knows Unix times from 1990 to 2100, in seconds and in milliseconds, and dates like 20240131.
func areTimestamps(least, most float64) bool {
	return slices.ContainsFunc([][2]float64{{6e8, 4.1e9}, {6e11, 4.1e12}, {19_000_101, 21_001_231}},
		func(era [2]float64) bool { return least >= era[0] && most <= era[1] })
}

// leastToCount is the number of rows from which counting up is no coincidence.
const leastToCount = 5

// checkCosts asks whether the cost's column holds costs.
func (t *edgeTable) checkCosts() error {
	place, e := t.place(costRole), &t.evidence
	if place == absent || t.isGiven(costRole) && e.zeros < e.rows {
		return nil
	}
	column, doubt := t.enumerate([]int{place}), ""
	wayOut := "--columns cost=none gives each edge the cost 1, and cost=COLUMN names the right column"
	switch {
	case e.zeros == e.rows && t.isGiven(costRole):
		doubt = "is 0 in every row"
	case e.zeros == e.rows:
		reason := fmt.Sprintf("every cost in the column %s of %s is 0", column, t.file)
		if len(t.otherCosts) == 0 {
			return fmt.Errorf("%s; %s", reason, wayOut)
		}
		other := t.otherCosts[:1]
		return &betterReading{
			reason + ", which leaves " + t.enumerate(other), describe.Columns("cost=" + t.label(other[0])),
		}
	case 2*e.zeros > e.rows:
		doubt = "is 0 in most rows, as a toll would be"
	case e.rows >= leastToCount && !e.costsVary && e.firstCost <= 1:
		doubt = "only counts the rows"
	case areTimestamps(e.cheapest, e.dearest):
		doubt = "looks like timestamps"
	case t.firstColumnMayBeAnIndex():
		t.warnf("the first column of %s is read as the source, but it only counts the rows; if the nodes follow it, "+
			"give --columns source=2,target=3,cost=none, and if not, --columns %s", t.file, t.reading(edgeRoles[:3]...))
		return nil
	default:
		return nil
	}
	if len(t.otherCosts) > 0 {
		wayOut = "--columns cost=" + t.label(t.otherCosts[0]) + " takes another, and cost=none makes each 1"
	}
	t.warnf("the column %s of %s is read as the cost, but it %s; %s", column, t.file, doubt, wayOut)
	return nil
}

// firstColumnMayBeAnIndex reports whether three columns may be an index and two nodes: the first counts the rows,
// the second does not follow it as on a path, and the third holds whole numbers.
func (t *edgeTable) firstColumnMayBeAnIndex() bool {
	e := &t.evidence
	if t.width != 3 || t.place(sourceRole) != 0 || e.sourcesMix || t.list.decimals > 0 || e.dearest > math.MaxInt32 {
		return false
	}
	if t.hasHeader() {
		return identifier.MatchString(t.header.fields[0]) && !slices.Contains(t.names.all(costRole), t.place(costRole))
	}
	return e.rows >= leastToCount && countsUp(t.values(0)) && e.cheapest < e.dearest &&
		t.rows[0].field(1)+t.rows[1].field(1) != t.rows[1].field(0)+t.rows[2].field(0)
}
