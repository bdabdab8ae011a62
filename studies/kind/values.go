package kind

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Values is one setting of all that a study may tune. A kind leaves what it does not tune zero.
type Values struct {
	Lambda solver.Lambda
	Shape  solver.Shape
	// Own has the values of an outside solver's own parameters.
	Own Own
}

// Params returns the search that the values give at w, with an algorithm that takes them.
func (v Values) Params(algorithm solver.Algorithm, w solver.Decimal) solver.Params {
	return solver.Params{Algorithm: algorithm, W: w, Lambda: v.Lambda, Shape: v.Shape}
}

// Own holds the values of parameters that a user has declared. Equal values compare equal.
type Own struct {
	// pairs is like "tie=low width=12", sorted by name.
	pairs string
}

// All yields each parameter's name and value, by name.
func (o Own) All() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for pair := range strings.FieldsSeq(o.pairs) {
			if name, value, _ := strings.Cut(pair, "="); !yield(name, value) {
				return
			}
		}
	}
}

// Get returns a parameter's value, or "" if o has none of that name.
func (o Own) Get(name string) string {
	for own, value := range o.All() {
		if own == name {
			return value
		}
	}
	return ""
}

func (o Own) String() string { return o.pairs }

func (o Own) with(name, value string) Own {
	values := maps.Collect(o.All())
	values[name] = value
	var pairs []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		pairs = append(pairs, name+"="+values[name])
	}
	return Own{strings.Join(pairs, " ")}
}

// field is a value with all that it takes to write it.
type field struct {
	name, symbol, flag string
	value              sheet.Value
	isWord             bool
}

// fields returns the values of our own parameters, and then those in v.Own. These
// describe themselves, so that a search or a score needs no declaration to be written.
func (k Kind) fields(v Values) []field {
	var all []field
	for _, p := range k.Plain().declared().parameters {
		f := field{p.Name, p.Symbol, p.Flag(), sheet.Decimal(p.get(v)), p.Choices != nil}
		if f.isWord {
			f.value = sheet.String(p.Text(v))
		}
		all = append(all, f)
	}
	ours := len(all)
	for name, text := range v.Own.All() {
		if slices.ContainsFunc(all[:ours], func(f field) bool { return f.name == name }) {
			continue // one of ours that has no field in Values is held there too
		}
		f := field{name, name, name, sheet.String(text), true}
		if x, err := strconv.ParseFloat(text, 64); err == nil && sheet.Fixed(x, -1).String() == text {
			f.value, f.isWord = sheet.Fixed(x, -1), false
		}
		all = append(all, f)
	}
	return all
}

// Words returns each parameter's value as text.
func (k Kind) Words(v Values) []string {
	var words []string
	for _, f := range k.fields(v) {
		words = append(words, f.value.String())
	}
	return words
}

// Arguments returns the values as flags, which `solve` and outside solvers take.
func (k Kind) Arguments(v Values) []string {
	var words []string
	for _, f := range k.fields(v) {
		words = append(words, "--"+f.flag, f.value.String())
	}
	return words
}

// Describe writes the values for a reader, like "λ = 0.2500".
func (k Kind) Describe(v Values) string {
	parts := []string{"λ = " + v.Lambda.String()}
	for _, f := range k.fields(v) {
		if !isLambda(f.name) {
			parts = append(parts, f.symbol+" = "+f.value.String())
		}
	}
	return strings.Join(parts, ", ")
}

// Record returns the values by column. λ is given for both directions.
func (k Kind) Record(v Values) sheet.Record {
	record := sheet.Record{"lambda_backward": sheet.Decimal(v.Lambda.Backward)}
	for _, f := range k.fields(v) {
		record[f.name] = f.value
	}
	return record
}

// FurtherColumns returns the columns that the Records of these kinds have beside λ's.
func FurtherColumns(kinds ...Kind) []string {
	var columns []string
	for _, k := range kinds {
		for _, p := range k.Further() {
			if !slices.Contains(columns, p.Name) {
				columns = append(columns, p.Name)
			}
		}
	}
	return columns
}

// Encode returns the values other than λ as a JSON object. Equal values give the same
// text, which is part of a stored search's key. An optional parameter is left out at
// its default, so adding one changes no key.
func (k Kind) Encode(v Values) string {
	var members []string
	for i, f := range k.fields(v) {
		if ours := k.Plain().declared().parameters; i < len(ours) && !ours[i].isEncoded(v) {
			continue
		}
		text := f.value.String()
		if f.isWord {
			quoted, _ := json.Marshal(text) // a string always marshals
			text = string(quoted)
		}
		members = append(members, `"`+f.name+`":`+text)
	}
	return "{" + strings.Join(members, ",") + "}"
}

func (p Parameter) isEncoded(v Values) bool {
	return !p.IsLambda() && (!p.IsOptional() || p.get(v) != p.usual(0))
}

// Decode undoes Encode, and returns the values with λ.
func (k Kind) Decode(lambda solver.Lambda, object string) (Values, error) {
	v := Values{Lambda: lambda}
	var members map[string]json.RawMessage
	if object != "{}" { // most searches have λ alone
		if err := json.Unmarshal([]byte(object), &members); err != nil {
			return v, fmt.Errorf("the values %s are not a JSON object: %w", object, err)
		}
	}
	take := func(name string) (text string) {
		if json.Unmarshal(members[name], &text) != nil {
			text = string(members[name]) // a number
		}
		delete(members, name)
		return text
	}
	var err error
	for _, p := range k.Plain().Further() {
		if text := take(p.Name); text == "" && p.IsOptional() {
			p.SetDefault(&v, 0)
		} else {
			err = errors.Join(err, p.Parse(&v, text))
		}
	}
	for name := range members {
		text := take(name)
		if !parameterName.MatchString(name) || !isWord(text) {
			return v, fmt.Errorf("%q = %q is not a parameter with its value", name, text)
		}
		v.Own = v.Own.with(name, text)
	}
	return v, err
}
