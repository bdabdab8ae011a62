// Package kind declares what each kind of study tunes: its parameters, their
// ranges and defaults, and the values that it opens with. The sampler, the database, the
// tables, the report and outside solvers all loop over these declarations.
package kind

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
)

// Kind names a kind of study: one of the constants, perhaps [Kind.With] a user's own parameters.
type Kind string

// The kinds.
const (
	Single       Kind = "lambda"        // one λ for WBAE*
	PerDirection Kind = "per-direction" // a forward and a backward λ
	XBAE         Kind = "xbae"          // λ and the four values of a solver.Shape
)

// All returns the kinds, in the order in which they are listed.
func All() []Kind { return []Kind{Single, PerDirection, XBAE} }

// declaration is all that sets a kind apart.
type declaration struct {
	algorithm    solver.Algorithm
	perDirection bool
	// title names the tuned values, qualifier follows a cell's name, and flags select the kind.
	title, qualifier string
	flags            []string
	parameters       []Parameter
	// base is the kind whose best values this one starts from, if any.
	base    Kind
	openers func(r Region, start Values) []Values
	trials  int
}

var declarations = map[Kind]*declaration{Single: &single, PerDirection: &perDirection, XBAE: &xbae}

// extended keeps the declaration of each Kind with a user's parameters, which a proposal asks for thousands of times.
var extended sync.Map

// trialsPerOwn is the number of trials that each of a user's parameters adds to the usual number.
const trialsPerOwn = 25

// declared takes an unknown kind for Single, so that no method can fail.
func (k Kind) declared() *declaration {
	if k == k.Plain() {
		return cmp.Or(declarations[k], &single)
	}
	if d, ok := extended.Load(k); ok {
		return d.(*declaration)
	}
	d := *k.Plain().declared()
	for _, text := range k.Own().Words() {
		p, _ := parseParameter(text) // Own has checked it
		d.parameters, d.trials = append(slices.Clip(d.parameters), p), d.trials+trialsPerOwn
	}
	extended.Store(k, &d)
	return &d
}

// With returns the kind that tunes a user's own parameters beside ours, and no others.
func (k Kind) With(own Declared) Kind {
	return Kind(strings.TrimSpace(string(k.Plain()) + " " + own.list))
}

// Plain returns k without a user's parameters, as one of the constants.
func (k Kind) Plain() Kind {
	plain, _, _ := strings.Cut(string(k), " ")
	return Kind(plain)
}

// Own returns the user's parameters that k has.
func (k Kind) Own() Declared {
	own, _ := Declare(strings.Fields(strings.TrimPrefix(string(k), string(k.Plain())))...) // With takes no others
	return own
}

// Of returns the kind that tunes an algorithm, where empty means WBAE*, and
// reports whether there is one.
func Of(algorithm solver.Algorithm, perDirection bool) (Kind, bool) {
	for k, d := range declarations {
		if d.algorithm == cmp.Or(algorithm, solver.WBAE) && d.perDirection == perDirection {
			return k, true
		}
	}
	return Single, false
}

// Algorithm returns the algorithm whose values k tunes.
func (k Kind) Algorithm() solver.Algorithm { return k.declared().algorithm }

// Title names the tuned values for a reader, like "λ*".
func (k Kind) Title() string { return k.declared().title }

// Qualifier is what follows the name of a cell of this kind; Single has none.
func (k Kind) Qualifier() string { return k.declared().qualifier }

// Flags returns the command-line flags that select k.
func (k Kind) Flags() []string { return slices.Clone(k.declared().flags) }

// Trials returns the number of trials that a study has unless told otherwise.
func (k Kind) Trials() int { return k.declared().trials }

// Wide reports whether k tunes more than λ. So many values overfit a small set
// sooner, need more trials, and have openers that differ more.
func (k Kind) Wide() bool { return len(k.Further()) > 0 }

// Base returns the kind of study whose result k starts from, if there is one.
func (k Kind) Base() (Kind, bool) {
	if base := k.declared().base; base != "" {
		return base.With(k.Own()), true
	}
	return "", false
}

// Defaults returns the values that a search at w has unless it is given others.
func (k Kind) Defaults(w solver.Decimal) (v Values) {
	for _, p := range k.declared().parameters {
		p.SetDefault(&v, w)
	}
	return v
}

// Parameters returns what k tunes. The range of each depends on those before it alone.
func (k Kind) Parameters() []Parameter { return slices.Clone(k.declared().parameters) }

// Further returns the parameters other than λ, which every record has columns for.
func (k Kind) Further() []Parameter {
	return slices.DeleteFunc(k.Parameters(), func(p Parameter) bool { return p.IsLambda() })
}

// Openers returns the different values to try before a sampler is asked. start is
// the result of the Base study, if there is one. A user's parameters have their values
// in start, or else their defaults.
func (k Kind) Openers(r Region, start Values) []Values {
	var openers []Values
	for _, candidate := range k.declared().openers(r, start) {
		candidate.Own = cmp.Or(start.Own, k.Defaults(r.W).Own)
		for _, p := range k.declared().parameters {
			if p.IsOptional() {
				p.SetDefault(&candidate, r.W)
			}
		}
		if !slices.Contains(openers, candidate) {
			openers = append(openers, candidate)
		}
	}
	return openers
}
