package group

import (
	"reflect"
	"testing"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

func TestGroupsKeepTheOrderOfAppearance(t *testing.T) {
	words, initial := []string{"b1", "a1", "b2", "c1", "a2"}, func(word string) string { return word[:1] }
	if got := By(words, initial); !reflect.DeepEqual(got, [][]string{{"b1", "b2"}, {"a1", "a2"}, {"c1"}}) {
		t.Errorf("By gives %v", got)
	}
	if got := Keys(words, initial); !reflect.DeepEqual(got, []string{"b", "a", "c"}) {
		t.Errorf("Keys gives %v", got)
	}
	if got := Map(words, initial)["a"]; !reflect.DeepEqual(got, []string{"a1", "a2"}) {
		t.Errorf("Map gives %v", got)
	}
}

func TestCrossPutsAsASheetDoes(t *testing.T) {
	want := sheet.Sheet{Columns: []string{"domain", "label", "W=1", "W=2"}}
	got := want
	cross := NewCross(&got)
	for i, cell := range [][3]string{{"a b", "", "W=2"}, {"a", "b ", "W=1"}, {"a b", "", "W=1"}, {"a", "b ", "W=1"}} {
		labels := []sheet.Value{sheet.String(cell[0]), sheet.String(cell[1])}
		want.Put(labels, cell[2], sheet.Int(i))
		cross.Put(labels, cell[2], sheet.Int(i))
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
