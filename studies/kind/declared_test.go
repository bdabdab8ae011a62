package kind_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

func TestABadDeclarationIsRefusedWithItsCause(t *testing.T) {
	for cause, declarations := range map[string][]string{
		"NAME=RANGE":           {"", "tie", "tie=", "tie=a, b", "tie=a,\x1b[2J", "tie=a,\xff"},
		"starts with a letter": {"=1..2", "2a=1..2", "a.b=1..2", "a b=1..2", "é=1..2"},
		"choose another name": {
			"w=1..2", "Lambda=1..2", "lambda-min=1..2", "GAMMA=1..2", "per-direction=a,b", "mean_x=1..2", "spent=1..2",
		},
		"give two numbers": {
			"a=1", "a=1..", "a=..2", "a=1...2", "a=1..2..3", "a=1..2:lin", "a=1..inf", "a=nan..1", "a=0x1..0x9", "a=0..1e13",
		},
		"lower end first": {"a=2..1", "a=1..1", "a=1..1.0"},
		"no place for 0":  {"a=0..1:log", "a=-2..-1:log"},
		"different words": {"a=x,", "a=,x", "a=x,X", "a=1,1.0"},
		"has a range":     {"a=x,1..2", "a=x,2..1", "a=0..1:log,x"},
	} {
		for _, text := range declarations {
			if _, err := kind.Declare(text); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%q gives %v, not %q", text, err, cause)
			}
		}
	}
	if _, err := kind.Declare("a-b=1..2", "A_b=x,y"); err == nil || !strings.Contains(err.Error(), "twice") {
		t.Errorf("two spellings of one column give %v", err)
	}
}

func TestTheOrderOfDeclarationsDoesNotMatter(t *testing.T) {
	own := must(kind.Declare("a-b=x,y", "a=1..2"))(t)
	if own != must(kind.Declare("a=1..2", "a-b=x,y"))(t) || own.String() != "a=1..2 a-b=x,y" {
		t.Errorf("they are held as %q", own)
	}
	for _, plain := range kind.All() {
		if k := plain.With(own); k.Own() != own || k.Plain() != plain || k.With(kind.Declared{}) != plain {
			t.Errorf("%q has %q on %q", k, k.Own(), k.Plain())
		}
	}
}

func TestTheDefaultIsTheFirstWordOrTheMiddle(t *testing.T) {
	for values, want := range map[string]string{
		"low,high": "low", "1..9": "5", "1..1000:log": "32", "0.1..0.9": "0.5", "1..2.0": "1.5", "-1..0": "0",
		"1e-9..1e-5:log": "0.0000001", "-1.0..1": "0", "0.12345678..0.12345679": "0.123456785",
	} {
		k := kind.Single.With(must(kind.Declare("a=" + values))(t))
		if got := k.Defaults(solver.One).Own.Get("a"); got != want {
			t.Errorf("the default of %s is %s, not %s", values, got, want)
		}
	}
}

func randomRange(random *rand.Rand) string {
	scale := []string{"", ":log"}[random.IntN(2)]
	size := func(least int) float64 { return math.Pow(10, float64(least)+random.Float64()*float64(11-least)) }
	low, width, decimals := size(-9), size(-4), -1
	switch random.IntN(3) {
	case 0:
		return `low,007,-1.5,"q",a=b,NaN,null,λ`
	case 1:
		low, width, decimals = math.Floor(size(0)), math.Floor(size(0)), 0
	}
	if scale == "" && random.IntN(2) == 0 {
		low = -low
	}
	return fmt.Sprintf("%s..%s%s", sheet.Fixed(low, decimals), sheet.Fixed(low+width, decimals), scale)
}

func TestDeclaredValuesAreInRangeAndReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 600 {
		own := must(kind.Declare("a="+randomRange(random), "B-c="+randomRange(random)))(t)
		k := kind.All()[random.IntN(3)].With(own)
		cube := kind.Cube{Kind: k, Region: kind.Region{W: 2 * solver.One, Max: 2 * solver.One}}
		var point []float64
		for _, p := range k.Parameters() {
			u := 1.4*random.Float64() - 0.2
			if p.Choices != nil {
				u = float64(random.IntN(len(p.Choices)))
			}
			point = append(point, u)
		}
		v := cube.Values(point)
		if back := cube.Values(cube.Point(v)); back != v {
			t.Fatalf("%s: %+v comes back from the cube as %+v", k, v, back)
		}
		if decoded := must(k.Plain().Decode(v.Lambda, k.Encode(v)))(t); decoded != v {
			t.Fatalf("%s: %s decodes as %+v", k, k.Encode(v), decoded)
		}
		for i, p := range k.Parameters() {
			if !p.IsOwn() || p.Choices != nil {
				continue
			}
			low, high := p.FloatRange(cube.Region, v)
			x := p.Number(v)
			if x < low || x > high || p.IsWhole() && x != math.Trunc(x) || point[i] < 0 && x != low || point[i] > 1 && x != high {
				t.Fatalf("%s: %s is %v at %v", k, p.Name, x, point[i])
			}
		}
	}
}

func TestDecodeRefusesWhatEncodeNeverWrites(t *testing.T) {
	for _, object := range []string{``, `[]`, `{"a":null}`, `{"a":"x y"}`, `{"a b":1}`, `{"a":"\u001b"}`} {
		if v, err := kind.Single.Decode(solver.Lambda{}, object); err == nil {
			t.Errorf("%s decodes as %+v", object, v)
		}
	}
}
