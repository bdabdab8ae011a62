package graph

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
)

// ids are the names that a file gives its nodes. Small whole numbers, the usual
// ones, are looked up without hashing.
type ids struct {
	// counted is the number of nodes if they are named 1, 2, 3 … as in DIMACS; the rest is then unused.
	counted int
	// pages hold 1 + the node of each number.
	pages []*[pageSize]node
	named map[string]node
	// labels has each node's number, or the inverted place of its name in names.
	labels []int32
	names  []string
	// lines has the line on which each node was first seen.
	lines []uint32
	bytes int64
}

const (
	pageSize = 256
	// A node with a name takes about this much beside the name.
	bytesPerName = 80
)

func (x *ids) count() int { return max(x.counted, len(x.labels)) }

// floatID matches a number as R and NumPy may write a whole one: 5.0, 1e+05, 5.000000000000000000e+00, np.int64(5).
var floatID = regexp.MustCompile(`^(?:np\.\w+\()?(-?)(0|[1-9]\d*)(?:\.(\d*))?(?:e\+(\d\d))?\)?$`)

// plainID gives a whole number its usual spelling.
func plainID(id []byte) []byte {
	if last := len(id) - 1; last < 1 || !bytes.ContainsAny(id, ".+") || id[last] > '9' {
		return id
	}
	if whole := withoutPointZero(id); len(whole) < len(id) {
		return whole
	}
	match := floatID.FindSubmatch(id)
	if match == nil || (id[0] == 'n') != (id[len(id)-1] == ')') {
		return id
	}
	shift, _ := strconv.Atoi(string(match[4]))
	fraction := bytes.TrimRight(match[3], "0")
	if len(fraction) > shift || shift > 0 && match[2][0] == '0' {
		return id
	}
	return slices.Concat(match[1], match[2], fraction, bytes.Repeat([]byte("0"), shift-len(fraction)))
}

func withoutPointZero(id []byte) []byte {
	if whole, found := bytes.CutSuffix(id, []byte(".0")); found {
		if _, ok := wholeNumber(bytes.TrimPrefix(whole, []byte("-"))); ok {
			return whole
		}
	}
	return id
}

var roundedID = regexp.MustCompile(`^\d[.,]\d{1,5}E\+\d\d$`)

// isRoundedID reports whether an id is a long number of which a spreadsheet has kept six digits, like 1.23457E+11.
func isRoundedID(id []byte) bool {
	return len(id) > 6 && id[len(id)-3] == '+' && roundedID.Match(id)
}

// smallNumber takes only the usual spelling, so that "007" and "7" stay apart.
func smallNumber(id []byte) (int, bool) {
	number, ok := wholeNumber(id)
	return int(number), ok && number <= maxNodes && (id[0] != '0' || len(id) == 1)
}

func (x *ids) find(id []byte) (node, bool) {
	number, small := smallNumber(id)
	if !small {
		id = plainID(id)
		number, small = smallNumber(id)
	}
	switch {
	case x.counted > 0:
		return node(number - 1), small && number >= 1 && number <= x.counted
	case !small:
		n, ok := x.named[string(id)]
		return n, ok
	case number/pageSize >= len(x.pages) || x.pages[number/pageSize] == nil:
		return 0, false
	}
	n := x.pages[number/pageSize][number%pageSize]
	return n - 1, n != 0
}

func (x *ids) has(id string) bool {
	_, ok := x.find([]byte(id))
	return ok
}

// add returns the node of an id, which may be new.
func (x *ids) add(id []byte, line int) node {
	if n, ok := x.find(id); ok {
		return n
	}
	n := node(len(x.labels))
	x.lines, x.bytes = append(x.lines, uint32(line)), x.bytes+12
	// The label keeps the first spelling, on which the graph's key rests.
	spelling := withoutPointZero(id)
	label, small := smallNumber(spelling)
	if !small {
		label, x.names = ^len(x.names), append(x.names, string(spelling))
		x.bytes += bytesPerName + int64(len(spelling))
	}
	x.labels = append(x.labels, int32(label))
	id = plainID(id)
	number, small := smallNumber(id)
	if !small {
		if x.named == nil {
			x.named = map[string]node{}
		}
		if name := x.names[^label]; name == string(id) {
			x.named[name] = n // shares the text
		} else {
			x.named[string(id)] = n
		}
		return n
	}
	page := number / pageSize
	if page >= len(x.pages) {
		x.pages = append(x.pages, make([]*[pageSize]node, page+1-len(x.pages))...)
	}
	if x.pages[page] == nil {
		x.pages[page], x.bytes = new([pageSize]node), x.bytes+4*pageSize
	}
	x.pages[page][number%pageSize] = n + 1
	return n
}

func (x *ids) name(n node) string {
	switch {
	case x.counted > 0:
		return strconv.Itoa(int(n) + 1)
	case x.labels[n] < 0:
		return string(plainID([]byte(x.names[^x.labels[n]])))
	}
	return strconv.Itoa(int(x.labels[n]))
}

// findPair returns the nodes that the first two fields name.
func (x *ids) findPair(s *scanner, fields [][]byte) (from, to node, err error) {
	var nodes [2]node
	for i := range nodes {
		var known bool
		if nodes[i], known = x.find(fields[i]); !known {
			return 0, 0, x.unknown(s, fields[i])
		}
	}
	return nodes[0], nodes[1], nil
}

func (x *ids) unknown(s *scanner, id []byte) error {
	if x.counted > 0 {
		return s.errorf("there is no node %.40s, as the graph's header gives the nodes 1 to %d; correct one of them",
			id, x.counted)
	}
	return s.errorf("there is no node %.40q in the graph; correct or remove the line", id)
}
