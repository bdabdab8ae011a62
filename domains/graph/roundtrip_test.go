package graph

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// street joins two nodes, both ways or only from the first.
type street struct {
	from, to int
	cost     float64
	oneWay   bool
}

// direction is what a layout can say of its rows.
type direction int

const (
	edges direction = iota // all are two-way
	arcs                   // all are one-way
	mixed
)

// layouts write a street a row, as tools do. The verbs take the row's number from 0 and from 1, the two nodes, the
// cost, the reverse cost, and the words for one-way or two-way.
var layouts = []struct {
	name, head, row string
	direction       direction
	words           [2]string
}{
	{name: "plain.txt", row: "%[3]d %[4]d %[5]g"},
	{name: "spatial.cedge", row: "%[1]d %[3]d %[4]d %[5]g"},
	{name: "counted.txt", head: "NODES EDGES", row: "%[3]d %[4]d %[5]g"},
	{name: "sedgewick.txt", head: "NODES\nEDGES", row: "%[3]d %[4]d %[5]g"},
	{name: "networkx.edgelist", row: "%[3]d %[4]d {'colour': 'dark red', 'weight': %[5]g}"},
	{name: "pandas.csv", head: ",source,target,weight", row: "%[1]d,%[3]d.0,%[4]d.0,%[5]g"},
	{name: "pandas-unnamed.csv", head: ",0,1,2", row: "%[1]d,%[3]d,%[4]d,%[5]g"},
	{name: "numpy.txt", head: "# weight u v", row: "%.18[5]e %[3]d.00e+00 %[4]d.00e+00"},
	{name: "r.csv", head: `"","V1","V2","V3"`, row: `"%[2]d",%[3]d,%[4]d,%[5]g`},
	{name: "r.txt", head: `"from" "to" "weight"`, row: `"%[2]d" %[3]d %[4]d %[5]g`},
	{name: "sheet.csv", head: "My roads;;;\n;;;\nName;To;From;Length (m)", row: `"Elm; Row";%[4]d;%[3]d;%[5]g`},
	{name: "out.sym", head: "% sym positive\n% EDGES NODES NODES", row: "%[3]d\t%[4]d\t%[5]g\t15000000%[1]d"},
	{name: "out.asym", head: "% asym positive", row: "%[3]d %[4]d  %[5]g", direction: arcs},
	{name: "snap.txt", head: "# Directed graph: x\n# Nodes: NODES", row: "%[3]d\t%[4]d\t%[5]g", direction: arcs},
	{name: "dimacs.gr", head: "c roads\np sp NODES EDGES", row: "a %[3]d %[4]d %[5]g", direction: arcs},
	{
		name: "osmnx.csv", head: "u,v,key,osmid,oneway,length,geometry", direction: arcs,
		row: `%[3]d,%[4]d,0,"[%[2]d, 7]",False,%[5]g,"LINESTRING (0 0, 4 0)"`,
	},
	{
		name: "gmns.csv", head: "link_id,from_node_id,to_node_id,directed,length,cost,allowed_uses", direction: mixed,
		row: "%[2]d,%[3]d,%[4]d,%[7]s,%[5]g,0,walk;bike;auto", words: [2]string{"1", "0"},
	},
	{
		name: "gephi.csv", head: "Source;Target;Type;Id;Label;timeset;Weight", direction: mixed,
		row: "%[3]d;%[4]d;%[7]s;%[1]d;;;%[5]g", words: [2]string{"Directed", "Undirected"},
	},
	{
		name: "pgrouting.csv", head: "id|source|target|cost|reverse_cost", direction: mixed,
		row: "%[2]d|%[3]d|%[4]d|%[5]g|%[6]g",
	},
}

func TestRandomGraphsReadBackInEveryLayout(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 1))
	for _, layout := range layouts {
		for range 25 {
			nodes, count := 2+random.IntN(40), 2+random.IntN(70)
			streets, isDirected := make([]street, count), layout.direction == arcs
			for i := range streets {
				from := random.IntN(nodes)
				streets[i] = street{
					1 + from, 1 + (from+1+random.IntN(nodes-1))%nodes, float64(1+random.IntN(4000)) / 4,
					layout.direction == arcs || layout.direction == mixed && random.IntN(3) == 0,
				}
				isDirected = isDirected || streets[i].oneWay
			}
			lines := []string{strings.NewReplacer("NODES", fmt.Sprint(nodes), "EDGES", fmt.Sprint(count)).Replace(layout.head)}
			var want []string
			for i, s := range streets {
				reverse, word := s.cost, layout.words[1]
				if s.oneWay {
					reverse, word = noArc, layout.words[0]
				}
				lines = append(lines, fmt.Sprintf(layout.row, i, i+1, s.from, s.to, s.cost, reverse, word))
				from, to := fmt.Sprint(s.from), fmt.Sprint(s.to)
				switch {
				case !isDirected:
					want = append(want, fmt.Sprintf("%s-%s:%g", min(from, to), max(from, to), s.cost))
				case s.oneWay:
					want = append(want, fmt.Sprintf("%s>%s:%g", from, to, s.cost))
				default:
					want = append(want, fmt.Sprintf("%s>%s:%g", from, to, s.cost), fmt.Sprintf("%s>%s:%g", to, from, s.cost))
				}
			}
			slices.Sort(want)
			text := strings.Join(lines, "\n")
			g, err := sample{name: layout.name, text: text}.read(t)
			if err != nil {
				t.Fatalf("%v, in\n%s", err, text)
			}
			if got := arcsOf(g); got != strings.Join(want, " ") || warningsOf(g) != "" {
				t.Fatalf("%s gives %s, want %s; %s\n%s", layout.name, got, want, warningsOf(g), text)
			}
		}
	}
}
