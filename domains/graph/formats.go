package graph

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// format is one that is not read. Its advice leads to a table that is.
type format struct{ name, advice string }

// awk is the advice to convert a file with an awk program, and to read the result with some flags.
func awk(program, flags string) string {
	return "convert it with awk '" + program + "' FILE >edges.txt, and give --graph edges.txt" + flags
}

func networkX(reader string) string {
	return "convert it in Python with networkx.to_pandas_edgelist(networkx." + reader +
		`(FILE)).to_csv("edges.csv"), and give --graph edges.csv, with --directed if it is so`
}

const asEdges = "write a line FROM TO COST for each edge"

// signatures know a format by a line of the file's head: by the first that is no comment, or by a comment above it.
var signatures = []struct {
	line *regexp.Regexp
	format
}{
	{regexp.MustCompile(`(?i)^%%?MatrixMarket`), format{"a Matrix Market file",
		awk(`!/^%/&&n++`, `, with --directed if the matrix is "general"`)}},
	{regexp.MustCompile(`^%\s*bip\b`), format{"a bipartite KONECT graph",
		"its two columns number their nodes apart, so " + awk(`!/^%/{print "left"$1,"right"$2,$3}`, "")}},
	{regexp.MustCompile(`^# Type ?: ?(maxspeed|standard|graph|chgraph)`), fmi},
	{regexp.MustCompile(`(?i)^<(NUMBER OF|FIRST THRU)`), format{"a TNTP network",
		awk(`$1~/^[0-9]+$/{print $1,$2,$4}`, " --directed; $4 is the length, and $5 the time")}},
	{regexp.MustCompile(`^nodes \d+ edges \d+$`), format{"a warthog xy graph",
		awk(`$1=="e"{print $2,$3,$4}`, " --directed")}},
	{regexp.MustCompile(`(?i)^p\s+(edges?|col)\s+\d+\s+\d+$`), format{"a DIMACS colouring graph",
		awk(`$1=="e"{print $2,$3}`, "")}},
	{regexp.MustCompile(`(?i)^p\s+(max|min)\s+\d+\s+\d+$`), format{"a DIMACS flow problem",
		awk(`$1=="a"{print $2,$3,$NF}`, " --directed")}},
	{regexp.MustCompile(`^p\s+(tw|td|tdp|tww|vc|ds|cep)\s+\d+\s+\d+$`), format{"a PACE graph",
		awk(`!/^[cp]/`, "")}},
	{regexp.MustCompile(`(?i)^(33D32945|SECTION Graph$)`), format{"a Steiner problem of PACE or SteinLib",
		awk(`$1=="E"{print $2,$3,$4}`, "")}},
	{regexp.MustCompile(`^<`), format{"GraphML or other XML", networkX("read_graphml")}},
	{regexp.MustCompile(`(?i)^graph\s*\[`), format{"GML", networkX("read_gml")}},
	{regexp.MustCompile(`(?i)^\*vertices`), format{"a Pajek network", networkX("read_pajek")}},
	{regexp.MustCompile(`^[{\[]\s*("|\{|$)`), format{"JSON", asEdges}},
	{regexp.MustCompile(`(?i)^(strict )?(di)?graph\b.*[\[{]`), format{"Graphviz's DOT", asEdges}},
}

var (
	fmi = format{"an FMI graph",
		awk(`/^#/||!NF{next} !l++{n=$1} l>n+2{print $1,$2,$3}`, " --directed")}
	metis = format{"a METIS adjacency file",
		awk(`/^%/{next} !n++{w=$3%10;s=$3>=10?($4?$4:1):0;next} `+
			`{for(i=1+s;i<=NF;i+=1+w)if($i>=n)print n-1,$i,w?$(i+1):1}`, "")}
	adjacencyList = format{"an adjacency list",
		"write a line FROM TO for each neighbour, as NetworkX's write_edgelist does"}
	matrix = format{"a matrix",
		asEdges + "; in Python, pandas' stack() and NetworkX's from_numpy_array give the edges of a matrix"}
	headlessDIMACS = format{"a list of DIMACS arcs on their own",
		`the line "p sp NODES ARCS" is missing: add it if the nodes count from 1, ` +
			"or give --directed --columns source=2,target=3,cost=4"}
)

func (f format) refusal(at describe.Line) error {
	return at.Errorf("this is %s, a format that is not supported; %s", f.name, f.advice)
}

// refuseByName returns an error for a file that declares another format, or that no table of edges would resemble.
func refuseByName(s *scanner) error {
	for _, line := range s.head {
		for _, signature := range signatures {
			if signature.line.MatchString(line.Text) {
				return signature.refusal(line)
			}
		}
		if text := []byte(line.Text); !isComment(text) && !isDIMACSComment(text) {
			break
		}
	}
	lines := s.sample(0)
	switch {
	case len(lines) == 0:
		return nil
	case describe.EndsIn(s.file, ".adjlist"):
		return adjacencyList.refusal(lines[0])
	case isMatrix(rowsOf(lines, likeliestSeparator(lines)), s.whole):
		return matrix.refusal(lines[0])
	}
	return nil
}

// diagnose returns the refusal of the format that a file resembles, after it has failed as a table. It may be nil.
func diagnose(s *scanner) error {
	lines := s.sample(0)
	if len(lines) < 2 {
		return nil
	}
	rows := rowsOf(lines, likeliestSeparator(lines))
	if _, _, named := plainNames(rows[0].fields).findBoth(sourceRole, targetRole); named {
		return nil
	}
	arcs := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return isDIMACSComment([]byte(r.Text)) })
	switch {
	case len(arcs) > 0 && all(arcs, func(r row) bool { return r.width() == 4 && r.fields[0] == "a" }):
		return headlessDIMACS.refusal(lines[0])
	case isFMI(rows):
		return fmi.refusal(lines[0])
	case isMETIS(rows):
		return metis.refusal(lines[0])
	case isAdjacencyList(rows):
		return adjacencyList.refusal(lines[0])
	}
	return nil
}

func all(rows []row, holds func(row) bool) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return !holds(r) })
}

// isMatrix reports whether rows are a square with no costs on its diagonal, or have the same names above and beside.
func isMatrix(rows []row, whole bool) bool {
	top, labels := rows[0], 0
	isLabelled := len(rows) > 2 && !isNumber(top.field(0))
	for i, r := range rows[1:] {
		isLabelled = isLabelled && r.field(0) == top.field(i+1+len(top.fields)-len(r.fields))
	}
	if isLabelled {
		rows, labels = rows[1:], 1
	} else if len(rows) > 1 && !top.hasNumber() {
		rows = rows[1:]
	}
	size := len(rows[0].fields) - labels
	if size < 3 || size < len(rows) || whole && size != len(rows) && len(rows) < sampleRows-1 {
		return false
	}
	for i, r := range rows {
		cost, err := number([]byte(r.field(labels + i)))
		if len(r.fields) != labels+size || err == nil && cost != 0 && (!isLabelled || isNumber(r.fields[0])) {
			return false
		}
		if !isLabelled && !isNumber(r.field(0)) || size == 3 && !isLabelled && r.field(0) != rows[0].field(i) {
			return false // three columns are edges, unless they mirror the rows
		}
	}
	return true
}

// isFMI reports whether two counts stand above nodes, each with its number, another id, a place and a height.
func isFMI(rows []row) bool {
	return len(rows) > 2 && len(rows[0].wholeNumbers()) == 1 && len(rows[1].wholeNumbers()) == 1 &&
		rows[2].width() >= 5 && rows[2].fields[0] == "0"
}

// isMETIS reports whether counts stand above a line of neighbours for each node, in which each edge comes twice.
func isMETIS(rows []row) bool {
	counts := rows[0].wholeNumbers()
	if len(counts) < 2 || len(counts) > 4 || int64(len(rows)-1) > counts[0] ||
		!all(rows, func(r row) bool { return r.wholeNumbers() != nil }) {
		return false
	}
	if file := rows[0].File; describe.EndsIn(file, ".graph") || describe.EndsIn(file, ".metis") {
		return true
	}
	neighbours := map[int64][]int64{}
	for _, r := range rows[1:] {
		neighbours[int64(r.Number-rows[0].Number)] = r.wholeNumbers()
	}
	mutual := 0
	for from, list := range neighbours {
		for _, to := range list {
			if back, seen := neighbours[to]; seen && to != from && slices.Contains(back, from) {
				mutual++
			} else if seen && (len(counts) == 2 || counts[2] == 0) {
				return false
			}
		}
	}
	return mutual >= len(neighbours)
}

// isAdjacencyList reports whether rows of several lengths each start with another node, and go on with nodes.
func isAdjacencyList(rows []row) bool {
	starts, widths, further := map[string]bool{}, map[int]bool{}, 0
	for _, r := range rows {
		starts[strings.TrimSuffix(r.field(0), ":")], widths[r.width()] = true, true
	}
	for _, r := range rows {
		if slices.ContainsFunc(r.fields[min(2, len(r.fields)):], func(field string) bool { return starts[field] }) {
			further++
		}
	}
	return len(starts) == len(rows) && len(widths) > 2 && further > 0 ||
		all(rows, func(r row) bool { return strings.HasSuffix(r.field(0), ":") })
}
