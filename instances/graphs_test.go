package instances_test

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/domains/graph"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
)

// graphFiles is the texts of a graph, of its coordinates if any, and of a set of pairs.
type graphFiles struct {
	name, edges, coordinates, pairs string
	direction                       describe.Direction
	columns                         describe.Columns
}

func (g graphFiles) load(t testing.TB) (*instances.Set, error) {
	t.Helper()
	folder := t.TempDir()
	loader := instances.Loader{Memory: 1 << 30, Graph: describe.GraphFiles{Edges: write(t, folder, cmp.Or(g.name, "g.txt"), g.edges), Direction: g.direction, Columns: g.columns}}
	if g.coordinates != "" {
		loader.Graph.Coordinates = write(t, folder, "places.txt", g.coordinates)
	}
	return loader.Load(domains.Graph, instances.Spec(write(t, folder, "pairs.txt", g.pairs)))
}

func optimal(t testing.TB, instance instances.Instance, heuristic string) (cost float64, path string) {
	t.Helper()
	task, err := instance.Task(heuristic)
	if err != nil {
		t.Fatal(err)
	}
	found, err := task.Search(t.Context(), nil, solver.Params{W: solver.One, Lambda: solver.Both(solver.One), Path: true})
	if err = errors.Join(err, task.Check(300)); err != nil || found.Status != solver.Solved {
		t.Fatalf("%s under %s: %s, error %v", instance, heuristic, found.Status, err)
	}
	return instance.Length(found.Cost), strings.Join(found.Path, "; ")
}

func gzipped(text string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write([]byte(text)) // a Buffer never fails
	_ = writer.Close()
	return packed.String()
}

// In each, the way through the middle node costs 3.75, and the direct one more.
var graphLayouts = map[string]graphFiles{
	"1; 2; 3": {edges: "c a comment\np sp 4 5\na 1 2 1.5\nc another\na 2 3 2.25\na 2 3 9\na 3 3 0\na 1 3 4\n", pairs: "c pairs\np aux sp p2p 2\nq 1 3\nq 3 1\n",
		coordinates: "p aux sp co 4\nv 1 0 0\nv 2 1000000 0\nv 3 2000000 0\nv 4 -5 -5\n"},
	"0; 7; 90":              {name: "g.cedge.gz", edges: gzipped("0 7 0 1.5\r\n1 7 90 2.25\r\n2 0 90 4\r\n"), coordinates: "0 0 0\r\n7 1 0\r\n90 2 0\r\n91 5 5\r\n", pairs: "0 90 3.75"},
	"a; b; c":               {edges: "# NetworkX\na b {'weight': 1.5, 'kind': 'x y'}\nb c {'weight': np.float64(2.25)}\nc a {'weight': 4}\n", pairs: "a c"},
	"c; p; q":               {edges: "c p 1.5\np q 2.25 # the middle\nc q 4e0", pairs: "source,target\nc,q\n"},
	"5; 6; 8":               {edges: ",source,target,weight\n0,5.0,6.0,1.5\n1,6.0,8.0,2.25\n2,5.0,8.0,4.0\n", coordinates: "osmid,y,x,kind\n5,0,0,\n6,0,1,a\n8,0,2,\n", pairs: ",from,to\n0,5,8\n"},
	`"New York"; B; "C,D"`:  {edges: "\ufeffsep=;\r\nMy roads;;\r\n;;\r\nLength;From;To\r\n1,5;New York;B\r\n2,25;B;\"C,D\"\r\n4;New York;C,D\r\n", pairs: `"New York" "C,D"`},
	"9876543210; 1; 2":      {edges: "u,v,key,length,lanes\n9876543210,1,0,1.5,2\n1,2,0,2.25,\n9876543210,2,0,4,1\n", direction: describe.Directed, pairs: "9876543210\t2"},
	`"(0, 0)"; "(0, 1)"; z`: {edges: "(0, 0) (0, 1) 1.5\n(0, 1) z 2.25\nz (0, 0) 4", pairs: "(0, 0) z"},
	"10; 11; 12":            {edges: "3 3\n10 11 1.5\n11 12 2.25\n10 12 4\n", pairs: "10 12"},
	"x; y; w":               {edges: "von\tnach\tkm\nx\ty\t1,5\ny\tw\t2,25\nx\tw\t4\n", pairs: "x w"},
}

func TestGraphsAreReadAsTheirToolsWriteThem(t *testing.T) {
	for want, files := range graphLayouts {
		set, err := files.load(t)
		if err != nil || len(set.Instances) != 1 {
			t.Errorf("%s: error %v, set %+v", want, err, set)
			continue
		}
		for _, heuristic := range append(set.Heuristics(), "zero", "landmarks-2") {
			if cost, path := optimal(t, set.Instances[0], heuristic); cost != 3.75 || path != want {
				t.Errorf("%s under %s: cost %g by %s", want, heuristic, cost, path)
			}
		}
		if files.pairs = strings.Join(set.Lines(), "\n"); (set.Heuristics()[0] == "euclid") != (files.coordinates != "") {
			t.Errorf("%s: the usual heuristic is %s", want, set.Heuristics())
		}
		if back, err := files.load(t); err != nil || back.Fingerprint() != set.Fingerprint() {
			t.Errorf("%q does not read back: error %v", files.pairs, err)
		}
	}
}

func TestBadGraphsAreRefusedWithTheirLine(t *testing.T) {
	const two = "p sp 2 1\na 1 2 5\n"
	for want, files := range map[string]graphFiles{
		"g.txt:2: the cost -1 is negative":                 {edges: "a b 1\nb c -1"},
		`g.txt:3: the cost "NaN" is not`:                   {edges: "a b 1\n\nb c NaN"},
		`g.txt:2: "b,c," lacks field 3`:                    {edges: "a,b,1\nb,c,\nc,d,1"},
		`g.txt:3: "c,d,1,5" has more than the 3 fields`:    {edges: "a,b,1\nb,c,1\nc,d,1,5"},
		`g.txt:1: "5 6 7 8" has 4 fields`:                  {edges: "5 6 7 8\n1 2 3 4"},
		"g.txt:2: there is no node 3":                      {edges: "p sp 2 1\na 1 3 5"},
		"g.txt:1: the header gives 2 arcs, but 1 follow":   {edges: "p sp 2 2\na 1 2 5"},
		"g.txt:3: there are more arcs than the 1":          {edges: two + "a 2 1 5"},
		"g.txt:1: this line is taken for the numbers":      {edges: "3 3\n1 2 1\n2 3 1"},
		"g.txt:1: the graph is over the limit":             {edges: "p sp 999999999999 1\na 1 2 5"},
		"g.txt:1: too little memory":                       {edges: "p sp 24000000 58000000\na 1 2 5"},
		"format that is not supported":                     {edges: "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5"},
		"has no edge":                                      {edges: "# nothing"},
		"unexpected EOF":                                   {edges: gzipped(strings.Repeat("a b 1\n", 999))[:30]},
		"g.txt:2: the node c is unknown to":                {edges: "a b 1\nb c 1", coordinates: "a 0 0\nb 1 1"},
		"places.txt:1: the header gives 3 nodes":           {edges: two, coordinates: "p aux sp co 3\nv 1 0 0"},
		"places.txt:2: the node 1 has other coordinates":   {edges: two, coordinates: "1 0 0\n1 0 1"},
		`pairs.txt:2: there is no node "d" in the graph`:   {edges: "a b 1", pairs: "a b\nd a"},
		"pairs.txt has no pair that a path joins":          {edges: two, pairs: "2 1"},
		"pairs.txt:1: the header gives 2 pairs, but 1 fol": {edges: two, pairs: "p aux sp p2p 2\nq 1 2"},
	} {
		if _, err := files.load(t); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestNotesSayHowAGraphWasRead(t *testing.T) {
	for want, files := range map[string]graphFiles{
		"read as undirected, with 2 nodes and 1 edges, as it states no direction; --directed": {edges: "a b 1", pairs: "b a"},
		"read as directed": {edges: "a b 1", pairs: "a b", direction: describe.Directed},
		"left out 1 pairs with no path, the first on line 2": {edges: "a b 1\nc d 1", pairs: "a b\na d"},
		"rounded to multiples of 1e-05":                      {edges: "a b 1000.1234567\nb c 0.3333333333333333", pairs: "a b"},
		"rounded to multiples of 10000":                      {edges: "a b 2e12\nb c 5", pairs: "a b"},
		"euclid is nearly useless on":                        {edges: "a b 100\nb c 1\nc d 100", coordinates: "a 0 0\nb 1 0\nc 2 0\nd 3 0", pairs: "a d"},
		"each edge costs 1":                                  {edges: "source,target\n1,2", pairs: "1 2"},
	} {
		if set, err := files.load(t); err != nil || !strings.Contains(strings.Join(set.Notes, "\n"), want) || set.Heuristics()[0] == "euclid" {
			t.Errorf("error %v, set %+v, want %q", err, set, want)
		}
	}
}

// The costs of Floyd and Warshall's algorithm are the independent answer.
func TestRandomDirectedGraphsGiveTheirOptima(t *testing.T) {
	const size, far = 9, 1e9
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		var files graphFiles
		var want [size][size]float64
		arcs, unit := 5+random.IntN(20), []float64{1e-7, 1, 1e7}[random.IntN(3)]
		files.edges = fmt.Sprintf("p sp %d %d\na 1 2 4\n", size, arcs+1)
		for from := range size {
			files.coordinates += fmt.Sprintln(from+1, unit*random.Float64(), unit*random.Float64())
			for to := range size {
				if files.pairs += fmt.Sprintln(from+1, to+1); from != to {
					want[from][to] = far
				}
			}
		}
		want[0][1] = 4
		for least := random.IntN(2) * 4; arcs > 0; arcs-- {
			from, to, cost := random.IntN(size), random.IntN(size), float64(least+random.IntN(8))/4
			files.edges, want[from][to] = files.edges+fmt.Sprintln("a", from+1, to+1, cost), min(want[from][to], cost)
		}
		for i := range size * size * size {
			via, from, to := i/size/size, i/size%size, i%size
			want[from][to] = min(want[from][to], want[from][via]+want[via][to])
		}
		set, err := files.load(t)
		if err != nil {
			t.Fatal(err)
		}
		for i := range size * size {
			pair := fmt.Sprint(i/size+1, i%size+1)
			place := slices.IndexFunc(set.Instances, func(i instances.Instance) bool { return i.String() == pair })
			if (place >= 0) != (want[i/size][i%size] < far) {
				t.Fatalf("%s: joined %t in\n%s", pair, place >= 0, files.edges)
			}
			if heuristic := []string{"euclid", "landmarks-3", "zero"}[random.IntN(3)]; place >= 0 && i%4 == 0 {
				if cost, _ := optimal(t, set.Instances[place], heuristic); cost != want[i/size][i%size] {
					t.Fatalf("%s under %s costs %g, want %g, in\n%s", pair, heuristic, cost, want[i/size][i%size], files.edges)
				}
			}
		}
	}
}

func TestAGraphsSetsAreDisjointAndRestOnItsContents(t *testing.T) {
	var text strings.Builder
	if err := (graph.Roads{Nodes: 40, Seed: 1}).WriteGraph(&text); err != nil {
		t.Fatal(err)
	}
	sets := func(name, text string) (all []*instances.Set) {
		loader := instances.Loader{Graph: describe.GraphFiles{Edges: write(t, t.TempDir(), name, text)}}
		for _, spec := range []instances.Spec{instances.Tuning, instances.Test, "random:580"} {
			all = append(all, load(t, &loader, domains.Graph, spec))
		}
		return all
	}
	first := sets("a.gr", text.String())
	// All 780 pairs are there, so the network is connected too.
	if all := slices.Concat(first[0].Identities(), first[1].Identities(), first[2].Identities()); len(slices.Compact(slices.Sorted(slices.Values(all)))) != 780 {
		t.Error("the sets overlap")
	}
	renamed, changed := sets("b.gz", gzipped("c renamed\n"+text.String()))[0], sets("a.gr", strings.TrimSpace(text.String())+"0")[0]
	if renamed.Fingerprint() != first[0].Fingerprint() || changed.Size == first[0].Size || changed.Instances[0].Content() == first[0].Instances[0].Content() {
		t.Errorf("sizes %s, renamed %s, changed %s", first[0].Size, renamed.Size, changed.Size)
	}
	// Stored studies name their sets by fingerprint, so this must never change.
	if got := first[0].Size + " " + first[0].Fingerprint(); got != "40n-d90ea1723cda-directed 14b2e6a715375270" {
		t.Error(got)
	}
}

func FuzzGraphs(f *testing.F) {
	for _, files := range graphLayouts {
		f.Add(files.edges, files.coordinates, files.pairs, files.direction != "", "")
	}
	f.Add("id,source,target,cost,reverse_cost,oneway\n1,1,2,4,-1,yes\n2,2,3,9,9,no", "", "1 3", false, "closed=10")
	f.Add("% asym\n3 5\n1e+00 2 0 7\n#2 3 0 8", "", "1 2", false, "source=1,target=2,cost=4,first-line=3,separator=blank")
	f.Add(",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0", "", "a b", false, "decimal=point")
	f.Fuzz(func(t *testing.T, edges, coordinates, pairs string, directed bool, columns string) {
		files := graphFiles{columns: describe.Columns(columns), edges: edges, coordinates: coordinates, pairs: pairs, direction: map[bool]describe.Direction{true: describe.Directed}[directed]}
		set, err := files.load(t)
		if err != nil {
			return
		}
		want, _ := optimal(t, set.Instances[0], "zero")
		if got, _ := optimal(t, set.Instances[0], set.Heuristics()[0]); got != want {
			t.Errorf("%s costs %g, and without a heuristic %g", set.Instances[0], got, want)
		}
		files.pairs, files.columns = strings.Join(set.Lines(), "\n"), files.columns.With("start=1,goal=2,optimum=none")
		if back, err := files.load(t); err != nil || back.Fingerprint() != set.Fingerprint() {
			t.Errorf("%q does not read back: error %v", files.pairs, err)
		}
	})
}
