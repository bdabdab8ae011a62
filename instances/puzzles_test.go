package instances_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
)

// summary gives a set's instances with their optima, joined by "; ".
func summary(set *instances.Set) string {
	all := texts(set)
	for i, instance := range set.Instances {
		if instance.Optimum != nil {
			all[i] += fmt.Sprint(" = ", instance.Optimum.Cost)
		}
	}
	return strings.Join(all, "; ")
}

const (
	boardA = "1 2 0 3 4 5 6 7 8"
	boardB = "3 1 2 0 4 5 6 7 8"
	solved = "0 1 2 3 4 5 6 7 8"
	towers = "(0) 3 1 (1) (2) 2 (3)"
)

var (
	blankLast = instances.Loader{Layout: instances.Layout{Goal: instances.BlankLast}}
	labelled  = "3 3\nstarting positions for each tile:\n" + strings.ReplaceAll("2 0 1 3 4 5 6 7 8\ngoal:\n0 1 2 3 4 5 6 7 8", " ", "\n")
)

type layoutCase struct {
	domain domains.Name
	loader instances.Loader
	text   string
	want   string
}

var layouts = []layoutCase{
	{domain: "stp", text: "\n 1   " + boardA + "\r\n 2   " + boardB + " \r\n", want: boardA + "; " + boardB},
	{domain: "stp", text: "7 " + boardA + " 2\n3 " + boardB + " 1", want: boardA + " = 2; " + boardB + " = 1"},
	{domain: "stp", text: "Korf's 100 (1985)\n# a comment\n2\n" + boardA + " // easy\n\n" + boardB, want: boardA + "; " + boardB},
	{domain: "stp", text: "state,optimal\n\"[1, 2, 0, 3, 4, 5, 6, 7, 8]\",2.0\n,\n", want: boardA + " = 2"},
	{domain: "stp", text: "state,seed\n\"" + boardA + "\",77", want: boardA},
	{domain: "stp", text: "type;start;goal;cstar\ntile;[1,2,0,3,4,5,6,7,8];;2\ntile;{1,2,0,3,4,5,6,7,8};{3,1,2,0,4,5,6,7,8};3", want: boardA + " = 2; " + boardA + " -> " + boardB + " = 3"},
	{domain: "stp", text: "[[1, 2, 0], [3, 4, 5], [6, 7, 8]]", want: boardA},
	{domain: "stp", text: "1;2;_;3;4;5;6;7;8", want: boardA},
	{domain: "stp", text: boardA + " -> " + boardB + "\n" + boardB, want: boardA + " -> " + boardB + "; " + boardB},
	{domain: "stp", text: "2 3\n1 2 0 3 4 5", want: "1 2 0 3 4 5"},
	{domain: "stp", text: "start: " + boardA + "\ngoal: " + boardB, want: boardA + " -> " + boardB},
	{domain: "stp", text: "2 3\n1 2 0 3 4 5 -> 1 0 2 3 4 5", want: "1 2 0 3 4 5 -> 1 0 2 3 4 5"},
	{domain: "pancake", text: "Initial state: [3,1,0,2]\nGoal state: [3,2,1,0]", want: "3 1 0 2 -> 3 2 1 0"},
	{domain: "pancake", text: "optimal,stack\n4,\"3 1 0 2\"", want: "3 1 0 2 = 4"},
	{domain: "pancake", text: "stack,optimal,seconds\n\"3 1 0 2\",4,0.25", want: "3 1 0 2 = 4"},
	{domain: "hanoi", text: "ACA DDD\n", want: towers},
	{domain: "hanoi", text: "[[3,1],[],[2],[]]", want: towers},
	{domain: "heavy-stp", text: boardA + " 2", want: boardA},
	{domain: "stp", loader: instances.Loader{Size: "2x3"}, text: "1 2 0 3 4 5", want: "1 2 0 3 4 5"},
	{domain: "stp", loader: blankLast, text: "3\n0 1 3\n4 2 5\n7 8 6\n", want: "0 1 3 4 2 5 7 8 6 -> 1 2 3 4 5 6 7 8 0"},
	{domain: "stp", loader: blankLast, text: "1 2 3 4 5 6 7 9 8", want: "1 2 3 4 5 6 7 0 8 -> 1 2 3 4 5 6 7 8 0"},
	{domain: "stp", loader: instances.Loader{Layout: instances.Layout{Listing: instances.CellOfTile}}, text: labelled, want: boardA},
	{domain: "stp", text: "Start:\n1 2 0\n3 4 5\n6 7 8\nGoal:\n3 1 2\n0 4 5\n6 7 8", want: boardA + " -> " + boardB},

	{domain: "pancake", text: "0 3 1 2 4\n1 4 2 1 3", want: "2 0 1 3; 3 1 0 2"},
	{domain: "pancake", text: "0 3 1 2 4\n0 4 2 1 3", want: "0 3 1 2 4; 0 4 2 1 3"},
	{domain: "pancake", text: "0:  3 1 2 4", want: "2 0 1 3"},
	{domain: "pancake", loader: instances.Loader{Size: "4"}, text: "0 3 1 2 4", want: "2 0 1 3"},
	{domain: "pancake", text: "[0 3 1 2 4]", want: "0 3 1 2 4"},
	{domain: "pancake", text: "5\n0 3 1 2 4", want: "0 3 1 2 4"},
	{domain: "pancake", text: "3 1 2 4 3\n4 2 1 3 4", want: "2 0 1 3 = 3; 3 1 0 2 = 4"},
	{domain: "pancake", text: "pancake;[3, 1, 2];[1, 3, 2];1", want: "2 0 1 -> 0 2 1 = 1"},
	{domain: "pancake", text: "3\nstarting positions pancake:\n3\n1\n2\nend positions pancake:\n1\n2\n3\n", want: "2 0 1"},
	{domain: "pancake", text: "goal_state;initial_state\n[1, 3, 2];[3, 1, 2]", want: "2 0 1 -> 0 2 1"},
	{domain: "pancake", text: "(2, 0, 1)\n(1, 0, 2)", want: "2 0 1; 1 0 2"},

	{domain: "hanoi", text: "0:  " + towers + "\n1: " + towers + " 17\n" + towers + ";4", want: towers + "; " + towers + " = 17; " + towers + " = 4"},
	{domain: "hanoi", text: towers + " -> (0) 3 2 1 (1) (2) (3)", want: towers + " -> (0) 3 2 1 (1) (2) (3)"},
	{domain: "hanoi", text: "(0) 2 0 (1) (2) 1 (3)", want: towers},
	{domain: "hanoi", text: `toh;["A", "C", "A"];["D", "D", "D"];3`, want: towers + " = 3"},
	{domain: "hanoi", text: "1 ACA 3\n2 ACA 3", want: towers + " = 3; " + towers + " = 3"},
	{domain: "hanoi", text: "0 2 0", want: towers},
	{domain: "hanoi", loader: instances.Loader{Layout: instances.Layout{FirstPeg: instances.Peg1}}, text: "1,3,1", want: towers},

	// A size, a start and a goal.
	{domain: "pancake", text: "4\n\n3 1 4 2 \n\n1 2 3 4 ", want: "2 0 3 1"},
	{domain: "pancake", text: "4 3 1 4 2 1 2 3 4", want: "2 0 3 1"},
	{domain: "pancake", text: "4\n3 1 4 2 4 3 2 1", want: "2 0 3 1 -> 3 2 1 0"},
	{domain: "pancake", text: "4 3 1 4 2\n1 2 3 4", want: "2 0 3 1"},
	{domain: "pancake", text: "5\n3 1 4\n2 5\n1 2 3\n4 5", want: "2 0 3 1 4"},
	{domain: "pancake", text: strings.ReplaceAll("4 3 1 4 2 1 2 3 4", " ", "\n"), want: "2 0 3 1"},
	{domain: "pancake", text: "n = 4\n[3, 1, 4, 2]\n[1, 2, 3, 4]", want: "2 0 3 1"},
	{domain: "pancake", text: "4 pancakes\n2,0,3,1\n0,1,2,3", want: "2 0 3 1"},
	{domain: "pancake", text: "1 4\n3 1 4 2\n4 3 2 1", want: "2 0 3 1 -> 3 2 1 0"},
	{domain: "pancake", text: "3\n3 1 2\n1 2 3\n2 1 3\n1 2 3", want: "2 0 1; 1 0 2"},
	{domain: "pancake", text: "3\n3 1 2\n1 2 3\n3\n2 1 3\n1 2 3", want: "2 0 1; 1 0 2"},
	{domain: "pancake", text: "3\n3 1 2\n3\n2 1 3", want: "2 0 1; 1 0 2"},
	{domain: "pancake", text: "2\n3 1 2\n1 2 3", want: "2 0 1; 0 1 2"},
	{domain: "stp", text: "3\n" + boardA + "\n" + solved, want: boardA},
	{domain: "stp", text: "9\n" + boardA + "\n" + solved, want: boardA},
	{domain: "stp", text: "3 3\n" + boardA + "\n" + solved, want: boardA},
	{domain: "stp", text: "3x3\n" + boardA + "\n" + solved, want: boardA},
	{domain: "stp", text: "3 x 3\n1 2 0\n3 4 5\n6 7 8\n\n0 1 2\n3 4 5\n6 7 8", want: boardA},
	{domain: "stp", text: "3\n0 1 3\n4 2 5\n7 8 6\n1 2 3\n4 5 6\n7 8 0", want: "0 1 3 4 2 5 7 8 6 -> 1 2 3 4 5 6 7 8 0"},
	{domain: "stp", text: "size: 2×3\n1 2 0 3 4 5\n0 1 2 3 4 5", want: "1 2 0 3 4 5"},
	{domain: "stp", text: "width 3\nheight 2\n1 2 0 3 4 5", want: "1 2 0 3 4 5"},
	{domain: "stp", text: "2 3\n1 2 0 3 4 5\n1 0 2 3 4 5", want: "1 2 0 3 4 5; 1 0 2 3 4 5"},
	{domain: "stp", loader: instances.Loader{Layout: instances.Layout{Goal: instances.BlankFirst}}, text: "1 x 2\n3 4 5\n6 7 8", want: "1 0 2 3 4 5 6 7 8"},
	{domain: "hanoi", text: "3\nACA\nDDD", want: towers},
	{domain: "hanoi", text: "4 3\n0 2 0\n3 3 3", want: towers},
	{domain: "hanoi", text: "disks: 3\n" + towers + "\n(0) (1) (2) (3) 3 2 1", want: towers},

	{domain: "stp", text: "# index optimum : tiles\n1 2 : " + boardA + "\n2 9 : " + boardB, want: boardA + " = 2; " + boardB + " = 9"},
	{domain: "pancake", text: "id optimal stack\n1 3 : 2 0 1", want: "2 0 1 = 3"},
	{domain: "hanoi", text: "state;optimum;nodes\n" + towers + ";5;4", want: towers + " = 5"},
}

func TestLayouts(t *testing.T) {
	for _, c := range layouts {
		set, err := c.loader.Load(c.domain, instances.Spec(write(t, t.TempDir(), "set", c.text)))
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := summary(set); got != c.want {
			t.Errorf("%q reads as %s, want %s", c.text, got, c.want)
		}
	}
}

var refusals = []layoutCase{
	{domain: "pancake", text: "0 3 1 2 4", want: "(--size 5), or as an index, then 4 pancakes, numbered from 1 (--size 4)"},
	{domain: "stp", text: labelled, want: "--listing tile-in-cell or --listing cell-of-tile"},
	{domain: "stp", text: "3\n0 1 3\n4 2 5\n7 8 6\n", want: "--goal blank-first or --goal blank-last"},
	{domain: "stp", text: "1 2 3 4 5 6 7 9 8", want: "the blank may be 1 or 9"},
	{domain: "stp", text: "1 2 3 0 4 5 6 7 8 9 10 11", want: "shape of its 12 cells"},
	{domain: "stp", text: "goal: " + boardA + "\n" + boardB, want: "set:1: this goal follows no"},
	{domain: "stp", text: boardA + "\n-> " + boardB, want: "set:2: this goal follows no"},
	{domain: "pancake", text: "1 2 0 3.5", want: `"3.5" is not a whole number`},
	{domain: "hanoi", text: "1,3,1", want: "--first-peg 0 or --first-peg 1"},
	{domain: "stp", text: "1 2 0 3 4 5", want: "give --size"},
	{domain: "stp", loader: instances.Loader{Size: "2x3"}, text: "2 1 0 3 4 5", want: "solvable with --size 3x2"},
	{domain: "stp", loader: blankLast, text: "3\n1 2 3\n4 5 6\n8 7 0", want: "set:2: the puzzle is unsolvable"},
	{domain: "stp", loader: instances.Loader{Size: "4x4"}, text: boardA, want: "set:1: the line has 9 numbers"},
	{domain: "stp", text: "1 2 0 3 4 5 6 7 7", want: "set:1: 7 is given twice"},
	{domain: "stp", text: boardA + "\n" + boardB + " 1\n" + boardB, want: "set:2: "},
	{domain: "stp", text: boardA + "\n" + boardB + "\n1 2 0 3 4 5 6 7", want: "set:3: the line has 8 numbers"},
	{domain: "stp", text: boardA + "\nsee above\n" + boardB, want: `set:2: "see above" is not an instance`},
	{domain: "stp", text: "70\n" + boardA + "\n" + boardB + "\n" + boardB + "\n" + boardB, want: "set:1: 70 is neither the number of instances"},
	{domain: "pancake", text: "1 2 0 3O", want: `"3O" is not a whole number`},
	{domain: "pancake", text: "1 2 0\n1 2 0 3", want: "set:2: "},
	{domain: "hanoi", text: "(0) 1 2 (1) (2) (3) 3", want: "disk 2 lies on the smaller disk 1"},
	{domain: "hanoi", text: towers + "\n0 2 0", want: `set:2: "0 2 0" lists no pegs`},
	{domain: "hanoi", text: "(0) 2 (1) (2) (4) 1", want: "no peg 4"},
	{domain: "hanoi", text: towers + "\n(0) 1 (1) 2 (2) (3)", want: "set:2: the instance has size 2"},
	{domain: "pancake", text: "4\n3 1 4 2\n4 3 2 1", want: "set:3: after a size and a start, this is either the goal or a second instance"},
	{domain: "stp", text: "3\n1 2 0\n3 4 5\n6 7 8\n3 1 2\n0 4 5\n6 7 8", want: "set:5: after a size and a start"},
	{domain: "hanoi", text: "3\nAAA\nCCC", want: "set:3: after a size and a start"},
	{domain: "stp", text: "2\n1 0 2 3\n0 1 2 3", want: "2 may be the size or the count"},
	{domain: "stp", text: "[1,0,2,3,4,5,6,7,8,9,10,11];[0,1,2,3,4,5,6,7,8,9,10,11];1", want: "shape of its 12 cells"},
	{domain: "stp", text: "1 0 2 3 4 5 6 7 0 1 2 3 4 5 6 7", want: "shape of its 8 cells"},
	{domain: "stp", text: "[1,0,2,3,4,5,6,7];1", want: "shape of its 8 cells"},
	{domain: "stp", text: "[[1,2,0],[3,4,5],[6,7,7]]", want: "7 is given twice"},
	{domain: "pancake", text: "start\ngoal\n", want: "set:1: no state follows"},
	{domain: "pancake", text: strings.Repeat("2 0 1\n", 99) + "2 2 1", want: "set:100: 2 is given twice, unlike 99 other lines"},
	{domain: "pancake", text: strings.Repeat("2 0 1\n", 99) + "goal 0 1 2", want: "set:100: this goal follows no"},
	{domain: "pancake", text: "# nothing\n", want: "has no instances"},
	{domain: "pancake", text: "\x00\x00\x01", want: "not a text file"},
	{domain: "pancake", text: strings.Repeat("1 ", 40_000), want: "longer than the limit"},
	{domain: "pancake", text: strings.Repeat("\n", 2_000_001), want: "over the limit"},
}

func TestDoubtAndFaultsAreRefusedByName(t *testing.T) {
	for _, c := range refusals {
		if set, err := c.loader.Load(c.domain, instances.Spec(write(t, t.TempDir(), "set", c.text))); err == nil {
			t.Errorf("%.80q reads as %s", c.text, summary(set))
		} else if !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.80q: error %v, want %q", c.text, err, c.want)
		}
	}
}

func TestNoNumberIsDroppedInSilence(t *testing.T) {
	blankFirst := instances.Loader{Layout: instances.Layout{Goal: instances.BlankFirst}}
	for _, c := range []layoutCase{
		{domain: "stp", text: "1 2 : " + boardA + "\n2 9 : " + boardB, want: "set:1 (the first of 2 such lines): numbers beside the instance are ignored"},
		{domain: "stp", text: "7: " + boardA, want: "is read as an index, then 9 cells"},
		{domain: "stp", text: "state,seed\n\"" + boardA + "\",77", want: "set:2: numbers beside"},
		{domain: "stp", text: "[" + boardA + "];2;40", want: "set:1: numbers beside"},
		{domain: "stp", text: "0.25: " + boardA, want: "set:1: numbers beside"},
		{domain: "heavy-stp", text: "[" + boardA + "];2", want: "optima do not hold"},
		{domain: "stp", loader: blankFirst, text: "3\n1 2 0\n3 4 5\n6 7 8\n2\n3 1 2\n0 4 5\n6 7 8\n57\n1 0 2\n3 4 5\n6 7 8", want: `set:5 (the first of 2 such lines): "2" is ignored`},
		{domain: "pancake", text: "57\nstart\n2 0 1\ngoal\n0 1 2", want: `set:1: "57" is ignored`},
		{domain: "pancake", text: "3\n2 0 1 3", want: `set:1: "3" is ignored`},
		{domain: "pancake", text: "2 0 1\n0 1 2", want: `set:2: "0 1 2" is an instance of cost 0`},
		{domain: "hanoi", text: "1 17: " + towers, want: "set:1: numbers beside"},
		{domain: "hanoi", text: towers + ";5;4", want: "set:1: numbers beside"},
	} {
		set := load(t, &c.loader, c.domain, instances.Spec(write(t, t.TempDir(), "set", c.text)))
		if !strings.Contains(strings.Join(set.Notes, "\n"), c.want) {
			t.Errorf("%q has the notes %q, want %q", c.text, set.Notes, c.want)
		}
	}
}

func TestAnSTFileListsTheTileInEachCell(t *testing.T) {
	const text = "3 3\nStarting positions for each tile:\n" + boardA + "\nGoal positions:\n" + solved
	for _, name := range []string{"board.st", "BOARD.ST"} {
		set := load(t, &instances.Loader{}, domains.STP, instances.Spec(write(t, t.TempDir(), name, text)))
		if summary(set) != boardA || !strings.Contains(strings.Join(set.Notes, "\n"), "--listing cell-of-tile") {
			t.Errorf("%s reads as %s, with the notes %q", name, summary(set), set.Notes)
		}
	}
}

// Only the head of a long file is kept while its layout is decided.
func TestLongFilesReadLikeShortOnes(t *testing.T) {
	for _, c := range []struct {
		domain            domains.Name
		top, each, wanted string
	}{
		{"pancake", "200\n", "3 1 2\n", "2 0 1"},
		{"pancake", "", "stack;optimum\n[3 1 2];2\n", "2 0 1 = 2"},
		{"pancake", "3\n", "3 1 2\n1 2 3\n", "2 0 1"},
		{"pancake", "", "3\n3 1 2\n1 2 3\n", "2 0 1"},
		{"pancake", "", "start 3 1 2\ngoal 3 2 1\n", "2 0 1 -> 2 1 0"},
		{"stp", "2 x 3\n", "1 2 0 3 4 5\n", "1 2 0 3 4 5"},
		{"stp", "", "3\n1 2 0\n3 4 5\n6 7 8\n0 1 2\n3 4 5\n6 7 8\n", boardA},
		{"hanoi", "", towers + " # note\n", towers},
	} {
		got := summary(loadText(t, &instances.Loader{}, c.domain, c.top+strings.Repeat(c.each, 200)))
		if got+"; " != strings.Repeat(c.wanted+"; ", 200) {
			t.Errorf("%q reads as %.80s", c.each, got)
		}
	}
}

func TestEncodings(t *testing.T) {
	const text = "2 0 1\r\n1 0 2\r\n"
	var zipped bytes.Buffer
	writer := gzip.NewWriter(&zipped)
	if _, err := writer.Write([]byte(text)); err != nil || writer.Close() != nil {
		t.Fatal(err)
	}
	files := []string{"\ufeff" + text, strings.ReplaceAll(text, "\n", ""), zipped.String()}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
			files = append(files, encoded)
		}
	}
	for _, file := range files {
		if got := summary(loadText(t, &instances.Loader{}, domains.Pancake, file)); got != "2 0 1; 1 0 2" {
			t.Errorf("%q reads as %s", file, got)
		}
	}
}

func TestAFolderIsReadAsOneFileInNumericOrder(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{"10": "3 2 1 0", "2": "0 2 3 1", "README": "Stacks of four", ".hidden": "x"} {
		write(t, folder, name, text)
	}
	set := load(t, &instances.Loader{}, domains.Pancake, instances.Spec(folder))
	if got := summary(set); got != "0 2 3 1; 3 2 1 0" || len(set.Notes) != 1 || !strings.Contains(set.Notes[0], filepath.Join(folder, "README")) {
		t.Errorf("read as %s, with notes %q", got, set.Notes)
	}
}

// Time is too noisy to test; allocation grows with any repeated work on the rows.
func TestReadingIsLinear(t *testing.T) {
	var allocations [2]float64
	for i, rows := range []int{300, 3000} {
		path := write(t, t.TempDir(), "set", strings.Repeat("7: "+boardA+" 2\n", rows))
		allocations[i] = testing.AllocsPerRun(1, func() { load(t, &instances.Loader{}, domains.STP, instances.Spec(path)) })
	}
	if allocations[1] > 11*allocations[0] {
		t.Errorf("ten times the rows take %v allocations", allocations)
	}
}
