package typeset

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/results"
	"github.com/lambdatune/lambdatune/studies/table"
)

var domainNames = map[string]string{
	"stp": "STP", "heavy-stp": "Heavy STP", "mazes": "Mazes", "dao": "DAO", "pancake": "Pancake", "hanoi": "ToH",
	"grid": "Grid", "graph": "Graph",
}

// domainName is the paper's, like "ToH-12". A user's own stays as it is.
func domainName(r table.Row) string {
	if !r.HasBuiltInDomain() {
		return strings.TrimSpace(r.Domain + " " + r.Size)
	}
	if _, err := strconv.Atoi(r.Size); err == nil {
		return domainNames[r.Domain] + "-" + r.Size
	}
	size := r.Size
	if strings.HasSuffix(r.Domain, "stp") {
		size = strings.Replace(size, "x", "×", 1)
	}
	return strings.TrimSpace(domainNames[r.Domain] + " " + size)
}

// heuristicName is the paper's, like "GAP-1" or "PDB (10+2)".
func heuristicName(r table.Row) string {
	family, rest, _ := strings.Cut(r.Heuristic, "-")
	switch {
	case !r.HasBuiltInDomain():
	case family == "pdb":
		return "PDB (" + rest + ")"
	case family == "md" || family == "gap":
		return strings.ToUpper(r.Heuristic)
	case family == "octile" || family == "manhattan":
		return strings.ToUpper(family[:1]) + r.Heuristic[1:]
	}
	return r.Heuristic
}

// contender is what a row of results stands for, in every cell.
type contender struct {
	algorithm solver.Algorithm
	policy    studies.Policy
	// perDirection says that its λ* is a pair.
	perDirection bool
}

func contenderOf(r results.Result) contender {
	policy := cmp.Or(r.Table, r.Policy)
	// A rule may have been typed in either case, and with either square.
	rule := studies.Policy(strings.Replace(strings.ToUpper(string(policy)), "²", "^2", 1))
	if slices.Contains(studies.FixedPolicies(), rule) {
		policy = rule
	}
	return contender{r.Algorithm, policy, r.PerDirection && r.Policy.IsTuned()}
}

// The algorithms are in the paper's order, and then comes ours.
var (
	algorithms     = []solver.Algorithm{solver.WA, solver.WBiA, solver.WMM, solver.WBS, solver.WBAE, solver.XBAE}
	algorithmNames = []string{"WA*", "WBiA*", "WMM", "WBS*", "WBAE*", "XBAE*"}
)

// compare puts WBAE*'s rules first, then its numbers, the tables' λ* and the studies'.
func (c contender) compare(other contender) int {
	order := append(studies.FixedPolicies(), "", studies.Published, studies.Builtin, results.OtherTable, studies.Tuned)
	rank := func(c contender) []float64 {
		place := slices.Index(order, c.policy)
		number, err := strconv.ParseFloat(string(c.policy), 64)
		switch {
		case place < 0 && err == nil:
			place = slices.Index(order, "")
		case place < 0: // another label's
			place = len(order)
		}
		return []float64{float64(slices.Index(algorithms, c.algorithm)), float64(place), number}
	}
	return cmp.Or(slices.Compare(rank(c), rank(other)), cmp.Compare(c.name().plain, other.name().plain))
}

func (c contender) takesValues() bool { return c.policy != "" }

func (c contender) name() text {
	name := literal(string(c.algorithm))
	if at := slices.Index(algorithms, c.algorithm); at >= 0 {
		name = formula(algorithmNames[at], algorithmNames[at])
	}
	if values := c.values(); values.plain != "" {
		name = join(name, literal(", "), values)
	}
	if c.perDirection {
		name = join(name, literal(" per direction"))
	}
	return name
}

// values says where the contender's come from. Those of XBAE* are tuned unless it says otherwise.
func (c contender) values() text {
	tuned := func(source string) text {
		if c.algorithm == solver.XBAE {
			return literal(strings.TrimSpace(source))
		}
		return join(literal(source), formula("λ*", `$\lambda^*$`))
	}
	if c.policy.IsTuned() && c.policy != studies.Tuned {
		owner := literal("[" + cmp.Or(c.policy.StudyIn(table.Cell{}).Label, "no label") + "]")
		if c.algorithm == solver.XBAE {
			return owner
		}
		return join(tuned(""), literal(" "), owner)
	}
	switch c.policy {
	case "":
		return text{}
	case studies.Tuned:
		return tuned("")
	case studies.Builtin:
		return tuned("built-in ")
	case studies.Published:
		return tuned("published ")
	case results.OtherTable:
		return tuned("imported ")
	case "1/W^2":
		return formula("λ = 1/W²", `$\lambda = 1/W^2$`)
	case "1/W", "W":
		return formula("λ = "+string(c.policy), `$\lambda = `+string(c.policy)+"$")
	}
	return join(formula("λ = ", `$\lambda = {}$`), literal(string(c.policy)))
}
