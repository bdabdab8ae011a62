package table

import (
	"fmt"
	"strings"
	"testing"
)

func TestABrokenShippedTableIsNeverEmptyInSilence(t *testing.T) {
	whole := builtinXBAE
	builtinXBAE = parsedOnce("broken.json", []byte("{"))
	defer func() {
		builtinXBAE = whole
		if cause := recover(); !strings.Contains(fmt.Sprint(cause), "broken.json") {
			t.Errorf("BuiltinXBAE panics with %v", cause)
		}
	}()
	if _, err := Shipped(BuiltinTable); err == nil {
		t.Error("Shipped returns no error")
	}
	BuiltinXBAE()
}
