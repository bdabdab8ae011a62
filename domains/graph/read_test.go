package graph

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// sample is a graph's file, with the flags that it is read under.
type sample struct {
	name, text string
	direction  describe.Direction
	columns    describe.Columns
}

func fileSource(files describe.GraphFiles) *describe.Source {
	return &describe.Source{
		Graph: files, Cache: new(describe.Cache), Memory: &describe.Memory{Limit: 1 << 30},
		Files: func(path string) ([]string, bool, error) { return []string{path}, false, nil },
		Stream: func(path string, read func(io.Reader) error) error {
			text, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			return read(strings.NewReader(string(text)))
		},
	}
}

func save(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func (s sample) source(t testing.TB) *describe.Source {
	t.Helper()
	return fileSource(describe.GraphFiles{
		Edges: save(t, cmp.Or(s.name, "g.txt"), s.text), Direction: s.direction, Columns: s.columns,
	})
}

func (s sample) read(t testing.TB) (*network, error) {
	t.Helper()
	a, err := load(s.source(t))
	return a.network, err
}

// arcsOf lists a graph's arcs in order, like "1>2:5 2>3:1". An undirected graph's edges come once, like "1-2:5".
func arcsOf(g *network) string {
	var arcs []string
	for from := range node(g.size()) {
		for _, a := range g.out.of(from) {
			if start, end := g.ids.name(from), g.ids.name(a.to); g.directed {
				arcs = append(arcs, fmt.Sprintf("%s>%s:%g", start, end, g.length(a.cost)))
			} else if start < end {
				arcs = append(arcs, fmt.Sprintf("%s-%s:%g", start, end, g.length(a.cost)))
			}
		}
	}
	slices.Sort(arcs)
	return strings.Join(arcs, " ")
}

func warningsOf(g *network) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(g.notes), func(note string) bool {
		return !strings.HasPrefix(note, "warning: ")
	}), "\n")
}

const (
	pgRouting = "id,source,target,cost,reverse_cost\n1,1,2,4,4\n2,3,2,-1,5\n3,3,1,1,-1\n"
	gmns      = "link_id,from_node_id,to_node_id,directed,length\n1,1,2,1,3\n2,3,2,0,4\n"
)

func TestAFileIsBelieved(t *testing.T) {
	for name, test := range map[string]struct {
		sample
		want string
	}{
		"GMNS, row by row":      {sample{text: gmns}, "1>2:3 2>3:4 3>2:4"},
		"GMNS, cut names":       {sample{text: "from_node_,to_node_id,dir_flag,length\n1,2,-1,3\n2,3,1,4"}, "1>2:3 2>3:4"},
		"GMNS's toll":           {sample{text: "from_node_id,to_node_id,length,cost\n1,2,1.5,0\n2,3,2,0"}, "1-2:1.5 2-3:2"},
		"pgRouting":             {sample{text: pgRouting}, "1>2:4 2>1:4 2>3:5 3>1:1"},
		"pgRouting, two-way":    {sample{text: "source,target,cost,reverse_cost\n1,2,4,4\n2,3,5,5"}, "1-2:4 2-3:5"},
		"pgRouting, undirected": {sample{text: "source,target,cost\n1,2,4", direction: describe.Undirected}, "1-2:4"},
		"osm2pgrouting's times": {sample{
			text: "source,target,cost,reverse_cost,cost_s,reverse_cost_s\n1,2,4,-4,7,-7", columns: "cost=cost_s",
		}, "1>2:7"},
		"osm2pgrouting's lengths": {sample{
			text: "source,target,cost,reverse_cost,length_m,one_way\n1,2,-4,4,7,-1\n2,3,1,1,8,2", columns: "cost=length_m",
		}, "2>1:7 2>3:8 3>2:8"},
		"OSMnx":                {sample{text: "u,v,key,osmid,oneway,length\n1,2,0,9,True,4\n2,3,0,8,False,5"}, "1>2:4 2>3:5"},
		"oneway elsewhere":     {sample{text: "u,v,oneway,source,length\n1,2,yes,Bing,4\n2,3,,survey,5"}, "1>2:4 2>3:5 3>2:5"},
		"Gephi":                {sample{text: "Source,Target,Type,Id,Label\na,b,Directed,0,\nb,c,Undirected,1,"}, "a>b:1 b>c:1 c>b:1"},
		"another type":         {sample{text: "source,target,type,weight\na,b,road,2"}, "a-b:2"},
		"SNAP":                 {sample{text: "# Directed graph: x\n# FromNodeId\tToNodeId\n0\t1\n1\t2"}, "0>1:1 1>2:1"},
		"SNAP, undirected":     {sample{text: "# Undirected graph: x\n5\t1"}, "1-5:1"},
		"KONECT":               {sample{text: "% asym positive\n% 2 3 3\n1 2 3 1500000020\n2 3 4 1500000040"}, "1>2:3 2>3:4"},
		"KONECT, overridden":   {sample{text: "% asym\n1 2 3", direction: describe.Undirected}, "1-2:3"},
		"a ; inside a field":   {sample{text: "from,to,length,uses\n1,2,12,walk;bike\n2,3,8,walk;bike"}, "1-2:12 2-3:8"},
		"a | inside a field":   {sample{text: "from to length uses\n1 2 12 a|b|c\n2 3 8 a|b|c"}, "1-2:12 2-3:8"},
		"a ; and no header":    {sample{text: "1,2,12,a;b\n2,3,8,a;b", columns: "source=1,target=2,cost=3"}, "1-2:12 2-3:8"},
		"commas in names":      {sample{text: "0,0;0,1\n0,1;1,1\n1,1;0,0"}, "0,0-0,1:1 0,0-1,1:1 0,1-1,1:1"},
		"R's row names":        {sample{text: "\"\",\"V1\",\"V2\"\n\"1\",3,1\n\"2\",3,4"}, "1-3:1 3-4:1"},
		"R's write.table":      {sample{text: "\"from\" \"to\" \"weight\"\n\"7\" 3 1 2.5\n\"9\" 3 4 2"}, "1-3:2.5 3-4:2"},
		"R's 1e+05":            {sample{text: "99999,1e+05,2\n100000,1.2e+07,3"}, "100000-12000000:3 100000-99999:2"},
		"NumPy's savetxt":      {sample{text: "0.000000000000000000e+00 1.100000000000000000e+01 2.5e+00\n11 np.int64(3) 1"}, "0-11:2.5 11-3:1"},
		"names like numbers":   {sample{text: "1e5 100000 1\n1.10 1.1 2\n007 7 3"}, "007-7:3 1.1-1.10:2 100000-1e5:1"},
		"pandas' numbers":      {sample{text: ",0,1,2\n0,0,5,10.5\n1,5,6,10.0\n2,6,1,10.0"}, "0-5:10.5 1-6:10 5-6:10"},
		"pandas' stack":        {sample{text: "source,target,0\n1,2,5\n2,3,6"}, "1-2:5 2-3:6"},
		"nodes like columns":   {sample{text: "s t 3\ns 1 2"}, "1-s:2 s-t:3"},
		"twin names":           {sample{text: "station1,station2,line,time\n4,7,1,2"}, "4-7:2"},
		"a cost with a unit":   {sample{text: "From stop;To stop;Line;Length (m)\n4;7;1;2,5"}, "4-7:2.5"},
		"the cost first":       {sample{text: "weight,a,b\n9,1,2"}, "1-2:9"},
		"text is no cost":      {sample{text: "id,name,node1,node2\n81,Elm Row,1,2"}, "1-2:1"},
		"an id is no cost":     {sample{text: "edge_id,source,target\n81,1,2"}, "1-2:1"},
		"a # in a name":        {sample{text: "red,#blue,1\n#blue,green,2\n# a remark,red,1"}, "#blue-green:2 #blue-red:1"},
		"counts on two lines":  {sample{text: "3\n2\n0 1 0.25\n1 2 0.5"}, "0-1:0.25 1-2:0.5"},
		"counts like an edge":  {sample{text: "3 5\n1 2\n2 3\n1 3\n2 1\n3 1"}, "1-2:1 1-2:1 1-3:1 1-3:1 2-3:1"},
		"an infinite cost":     {sample{text: "a b 1\nb c inf"}, "a-b:1"},
		"columns by name":      {sample{text: "x;Von;Nach;y\na;b;c;2\nd;c;e;3", columns: "source=von,target=Nach,cost=y"}, "b-c:2 c-e:3"},
		"a commented header":   {sample{text: "# n,p,q,r\n7,1,2,3", columns: "source=p,target=q,cost=n"}, "1-2:7"},
		"a separator":          {sample{text: "a;1 b;2 3", columns: "separator=blank"}, "a;1-b;2:3"},
		"a preamble":           {sample{text: "version 2\n7 7 1\n1 2 3", columns: "first-line=3"}, "1-2:3"},
		"DIMACS without costs": {sample{text: "p sp 2 1\na 1 2 7", columns: "cost=none"}, "1>2:1"},
	} {
		g, err := test.read(t)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := arcsOf(g); got != test.want || warningsOf(g) != "" {
			t.Errorf("%s: got %s, want %s. %s", name, got, test.want, warningsOf(g))
		}
	}
}

// Each warning or refusal names a flag. With it, the file reads the other way, and with no warning.
func TestADoubtIsNamedWithItsWayOut(t *testing.T) {
	for _, test := range []struct {
		text, doubt string
		columns     describe.Columns
		// kept is the reading without the flag, or empty for a refusal.
		kept, settled string
	}{
		{"3 2\n3 1\n1 2", "may count the nodes", "first-line=2", "1-2:1 1-3:1 2-3:1", "1-2:1 1-3:1"},
		{"0,1,2\n0,5,9.5", "header that pandas gives", "first-line=2", "0-1:2 0-5:9.5", "0-5:9.5"},
		{"who,whom\na,b\nb,c", "may be a header", "first-line=2", "a-b:1 b-c:1 who-whom:1", "a-b:1 b-c:1"},
		{"s t\ns a", "it names a node", "first-line=1", "a-s:1", "a-s:1 s-t:1"},
		{"1\t2\t1,200\n2\t3\t950", "may set off thousands", "decimal=point", "1-2:1.2 2-3:950", "1-2:1200 2-3:950"},
		{"1;2;1.200\n2;3;9,5", "may set off thousands", "decimal=comma", "1-2:1.2 2-3:9.5", "1-2:1200 2-3:9.5"},
		{"1\t2\t1,200.5", "thousands separators", "decimal=point", "", "1-2:1200.5"},
		{"src dst time\n1 2 1600000100", "looks like timestamps", "cost=none", "1-2:1.6000001e+09", "1-2:1"},
		{"a b 0\nb c 0", "every cost in the column 3", "cost=none", "", "a-b:1 b-c:1"},
		{"a b friend\nb c foe", `"friend" is not a number`, "cost=none", "", "a-b:1 b-c:1"},
		{"a b 0\nb c 1\nc d 2\nd e 3\ne f 4", "only counts the rows", "cost=none", "a-b:0 b-c:1 c-d:2 d-e:3 e-f:4",
			"a-b:1 b-c:1 c-d:1 d-e:1 e-f:1"},
		{"u,v,cost,length\n1,2,0,5\n2,3,0,6\n3,4,2,7", "0 in most rows", "cost=length", "1-2:0 2-3:0 3-4:2",
			"1-2:5 2-3:6 3-4:7"},
		{"id,a,b\n1,7,8\n2,8,9", "only counts the rows", "source=2,target=3,cost=none", "1-7:8 2-8:9", "7-8:1 8-9:1"},
		{"from,to,lanes,speed\n1,2,3,4", `among "lanes", "speed"`, "cost=lanes", "", "1-2:3"},
		{"5 6 7 8\n1 2 3 4", "no header says", "source=1,target=2,cost=3", "", "1-2:3 5-6:7"},
		{"p,q,r,s\n5,6,7,8", `the header "p,q,r,s"`, "source=1,target=2,cost=3", "", "5-6:7"},
		{"u,v,oneway,length\n1,2,B,4", `"B" in the column "oneway"`, "one-way=none", "", "1-2:4"},
		{"1 2 0.0004\n2 3 0.0003\n3 1 1000000", "is 1000000 on line 3", "closed=1000000", "", "1-2:0.0004 2-3:0.0003"},
		{"1 2 0.0004\n2 3 3\n3 1 1000000", "makes 1 of them 0", "closed=1000000", "1-2:0 1-3:1e+06 2-3:3",
			"1-2:0.0004 2-3:3"},
		{"4 9\n1 2 5", "taken for the numbers", "first-line=2", "", "1-2:5"},
	} {
		g, err := sample{text: test.text}.read(t)
		kept, message := "", fmt.Sprint(err)
		if err == nil {
			kept, message = arcsOf(g), warningsOf(g)
		}
		if kept != test.kept || !strings.Contains(message, test.doubt) || !strings.Contains(message, string(test.columns)) {
			t.Errorf("%q gives %q, want %q; the message is %q", test.text, kept, test.kept, message)
		}
		if g, err = (sample{text: test.text, columns: test.columns}).read(t); err != nil {
			t.Errorf("%q with %s: %v", test.text, test.columns, err)
		} else if arcsOf(g) != test.settled || warningsOf(g) != "" {
			t.Errorf("%q with %s gives %s, want %s. %s", test.text, test.columns, arcsOf(g), test.settled, warningsOf(g))
		}
	}
}

func TestWarnings(t *testing.T) {
	for want, s := range map[string]sample{
		`--directed overrides the column "directed"`: {text: gmns, direction: describe.Directed},
		`"#x,a,2", is skipped as a comment`:          {text: "#x,a,2\na,b,1"},
		`"#2 3 1", is skipped as a comment`:          {text: "1 3 4\n#2 3 1"},
		`"a b NA", is taken for a header`:            {text: "a b NA\nb c 1"},
		`"u,v", is taken for a header`:               {text: "u,v\n1,2\nu,v\n2,3"},
		"is 0 in every row":                          {text: "a b 0", columns: "cost=3"},
		"every cost in":                              {text: "p sp 2 1\na 1 2 0"},
	} {
		if g, err := s.read(t); err != nil {
			t.Errorf("%q: %v", s.text, err)
		} else if !strings.Contains(warningsOf(g), want) {
			t.Errorf("%q: the notes are %q, want %q", s.text, g.notes, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, s := range map[string]sample{
		"g.txt:2: a spreadsheet has rounded the node": {text: "1,2,3\n1.23457E+11,2,3"},
		`has no column "km"; give --columns cost one`: {text: "from,to,m\n1,2,3", columns: "cost=km"},
		"give --columns cost a number from 1 to 3":    {text: "1 2 3", columns: "cost=4"},
		"two roles":                                   {text: "1 2 3", columns: "source=1,target=1"},
		"counted from 1":                              {text: "1 2 3", columns: "source=0"},
		"choose source, target":                       {text: "1 2 3", columns: "weight=3"},
		"is not NAME=VALUE":                           {text: "1 2 3", columns: "source"},
		"lower --columns first-line":                  {text: "1 2 3", columns: "first-line=9"},
		"whose columns are fixed":                     {text: "p sp 2 1\na 1 2 7", columns: "cost=4"},
		"does not go with cost=id":                    {text: pgRouting, columns: "cost=id"},
		"is an adjacency list":                        {text: "(0, 0) (1, 0) (0, 1)\n(0, 1) (1, 1)\n(1, 0) (1, 1)\n(1, 1)"},
		"g.adjlist:1: this is an adjace":              {name: "g.adjlist", text: "1 2 3\n2 3 1\n3 1 2"},
		"g.txt:1: this is an adjacency":               {text: "a: b c\nb: c"},
		"g.txt:1: this is a matrix":                   {text: ",mill,ford,inn\nmill,0,2,9\nford,2,0,3\ninn,9,3,0"},
		"g.txt:2: this is a matrix":                   {text: "\n0 2 9\n2 0 3\n9 3 0"},
		"g.txt:3: this is a matrix":                   {text: "\n\n,0,1,2\n0,0,2,9\n1,2,0,3\n2,9,3,0"},
		"g.txt:4: this is a matrix":                   {text: "\n\n\n0 1 0 1\n1 0 1 0\n0 0 0 1\n1 0 1 0"},
		"this is GraphML":                             {text: "<?xml version='1.0'?>\n<graphml>"},
		"g.txt:2: \"1,\\\"Elm\" has half of a quoted": {text: "id,name,u,v\n1,\"Elm\nRow\",1,2\n2,x,2,3"},
		"this is GML":                                 {text: "graph [\n node [ id 0 ]\n]"},
	} {
		if _, err := s.read(t); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", s.text, err, want)
		}
	}
}

func TestTheAdviceOnOtherFormatsWorks(t *testing.T) {
	const path, arcs = "1-2:1 2-3:1", "1>2:4 2>3:5"
	advice := regexp.MustCompile(`(awk '.*') FILE >edges.txt, and give --graph edges.txt( --directed)?`)
	for _, test := range []struct{ format, text, want string }{
		{"Matrix Market", "%%MatrixMarket matrix coordinate real symmetric\n% x\n3 3 2\n2 1 4\n3 2 5", "1-2:4 2-3:5"},
		{"METIS", "3 2\n2\n1 3\n2", path},
		{"METIS", "4 4 0\n2 4\n1 3\n2 4\n1 3", "1-2:1 1-4:1 2-3:1 3-4:1"},
		{"METIS", "% weights\n3 2 011\n9 2 4\n9 1 4 3 5\n9 2 5", "1-2:4 2-3:5"},
		{"PACE", "c a path\np tw 3 2\n1 2\n2 3", path},
		{"PACE", "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 4\nE 2 3 5\nEND", "1-2:4 2-3:5"},
		{"DIMACS colouring", "c a path\np edge 3 2\ne 1 2\ne 2 3", path},
		{"DIMACS flow", "p max 3 2\nn 1 s\nn 3 t\na 1 2 4\na 2 3 5", arcs},
		{"TNTP", "<NUMBER OF NODES> 3\n~\tinit_node\tterm_node\t;\n\t1\t2\t900\t4\t4\t;\n\t2\t3\t900\t5\t5\t;", arcs},
		{"warthog", "# warthog\nnodes 2 edges 1\nv 0 0 0\nv 1 3 4\ne 0 1 5", "0>1:5"},
		{"FMI", "# Id : 0\n# Type : maxspeed\n\n2\n1\n0 11 48.6 9.2 0\n1 12 48.7 9.2 0\n0 1 5 3 50", "0>1:5"},
		{"FMI", "2\n1\n0 11 48.6 9.2 0\n1 12 48.7 9.2 0\n0 1 5 3 50", "0>1:5"},
		{"bipartite", "% bip unweighted\n1 1\n2 1", "left1-right1:1 left2-right1:1"},
	} {
		_, err := sample{text: test.text}.read(t)
		match := advice.FindStringSubmatch(fmt.Sprint(err))
		if match == nil || !strings.Contains(err.Error(), test.format) {
			t.Errorf("%s: error %v", test.format, err)
			continue
		}
		convert := exec.CommandContext(t.Context(), "sh", "-c", match[1])
		convert.Stdin = strings.NewReader(test.text)
		text, err := convert.Output()
		if err != nil {
			t.Fatal(err)
		}
		converted := sample{text: string(text)}
		if match[2] != "" {
			converted.direction = describe.Directed
		}
		if g, err := converted.read(t); err != nil || arcsOf(g) != test.want {
			t.Errorf("%s becomes %q, want %s; error %v", test.format, text, test.want, err)
		}
	}

	headless := sample{text: "c arcs\na 1 2 4\na 2 3 5"}
	if _, err := headless.read(t); !strings.Contains(fmt.Sprint(err), `"p sp NODES ARCS" is missing`) {
		t.Errorf("error %v", err)
	}
	headless.direction, headless.columns = describe.Directed, "source=2,target=3,cost=4"
	if g, err := headless.read(t); err != nil || arcsOf(g) != arcs {
		t.Errorf("error %v", err)
	}
}

// Stored studies name their graphs by these keys, which are those of commit bbafb6f.
func TestFilesKeepTheirKeys(t *testing.T) {
	for want, s := range map[string]sample{
		"3n-4c6a46e074a1":          {text: "1.000000000000000000e+00 2.000000000000000000e+00 5\n2.000000000000000000e+00 x 6"},
		"3n-d5f659b161a5":          {text: "source,target,cost,reverse_cost\n1,2,4,4\n2,3,5,5\n3,3,1,1"},
		"3n-df10b27fff25":          {text: "Source,Target,Type,Weight\na,b,Undirected,2\nb,c,Undirected,3"},
		"3n-4809d38b4191-directed": {text: "u,v,key,osmid,oneway,length\n9876543210,2,0,9,True,4\n2,3.0,0,8,False,5"},
		"3n-4213fd15b440":          {text: "3 2\n3 1\n1 2"},
	} {
		if g, err := s.read(t); err != nil {
			t.Error(err)
		} else if g.key != want {
			t.Errorf("%q has the key %s, want %s", s.text, g.key, want)
		}
	}
}

func TestCoordinatesAndPairsTakeColumnsToo(t *testing.T) {
	for _, test := range []struct {
		places, pairs string
		columns       describe.Columns
	}{
		{"name,node_id,x_coord,y_coord\n,1,0,0\n,2,3,4\n,3,6,8", "# seats,from,to\n9,1,3", ""},
		{",0,1,2\n0,1,0,0\n1,2,3,4\n2,3,6,8", ",0,1\n0,1,3", ""},
		{",lat,lon\n1,0,0\n2,4,3\n3,8,6", "id,source,target,cost\n7,1,3,10", ""},
		{"north east stop z\n0 0 1 9\n4 3 2 9\n8 6 3 9", "# trip,pickup,dropoff,seats\nt1,1,3,2",
			"node=stop,x=east,y=north,start=pickup,goal=dropoff"},
		{"9 1 0 0\n9 2 3 4\n9 3 6 8", "3 1 99 99", "node=2,x=3,y=4,start=2,goal=1"},
	} {
		source := sample{text: "1 2 5\n2 3 5", columns: test.columns}.source(t)
		source.Graph.Coordinates = save(t, "places.txt", test.places)
		var set describe.Set
		if err := readTrips(source, &set, save(t, "pairs.txt", test.pairs)); err != nil {
			t.Errorf("%v: %v", test, err)
			continue
		}
		first := set.Instances[0]
		got := first.Puzzle.(trip)
		if len(set.Instances) != 1 || got.String() != "1 3" || got.plane.points[1] != (point{3, 4}) ||
			first.Optimum != nil && first.Optimum.Cost != 10 {
			t.Errorf("%v: got %v at %v, of cost %v", test, got, got.plane.points, first.Optimum)
		}
	}
}
