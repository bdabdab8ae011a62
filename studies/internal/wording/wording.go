// Package wording says in plain words how far a study has come, and how sure its result is.
package wording

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Thousands writes n like 12,345.
func Thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Thousands(n/1000), n%1000)
}

func removal(cell table.Cell) string {
	return sheet.ShellLine(append([]string{"lambdatune", "remove"}, cell.Flags()...)...)
}

// Progress is how far a study has come.
type Progress struct {
	Cell                     table.Cell
	Trials, Wanted, Rejected int
	// Confirming says that a confirmation has begun and not ended, after FreshInstances.
	Confirming     bool
	FreshInstances int
	Obstacle       string
	RunnerCap      float64
	// Budgeted says that Wanted is only an upper limit, and BudgetSpent that the budget has ended the study.
	Budgeted, BudgetSpent bool
	// OutOfMemory counts the trials that lacked memory. They are not among the Rejected.
	OutOfMemory int
}

func (p Progress) lacksTrials() bool { return p.Trials < p.Wanted && !p.BudgetSpent }

// Incomplete says what the study still lacks and why, or is empty.
func (p Progress) Incomplete() string {
	reason := cmp.Or(p.Obstacle, "it was interrupted, reached --time-limit or is still running")
	switch {
	case p.lacksTrials() && p.Budgeted:
		return fmt.Sprintf("%d trials, with some of its budget left: %s", p.Trials, reason)
	case p.lacksTrials():
		return fmt.Sprintf("%d of %d trials: %s", p.Trials, p.Wanted, reason)
	case p.Confirming:
		return fmt.Sprintf("its confirmation has come to %s fresh instances: %s", Thousands(p.FreshInstances), reason)
	}
	return ""
}

// NoResult says why the study has no answer.
func (p Progress) NoResult() string {
	again := fmt.Sprintf("start again after `%s`, or under another --label", removal(p.Cell))
	switch {
	case p.lacksTrials():
		return p.Incomplete()
	case p.OutOfMemory > 0 && p.OutOfMemory+p.Rejected == p.Trials:
		return "its trials ran out of memory; a larger --memory tries them again"
	case p.BudgetSpent && (p.Trials == 0 || p.Rejected < p.Trials):
		return "its budget was spent before any values had solved an instance; raise --budget"
	case p.Obstacle != "":
		return p.Obstacle
	case p.Rejected == p.Trials:
		return "the runner rejected every trial, by printing Inf; its answers are stored, so mend it and use " +
			"another --db, or change the range or the instances and " + again
	case p.RunnerCap > 0:
		return fmt.Sprintf("every trial was rejected or had a run that reached --runner-cap %s; raise that, and %s",
			sheet.Number(p.RunnerCap), again)
	case p.Budgeted:
		return "no trial has solved an instance yet; raise --trials"
	}
	return "every trial so far was far worse than a value still to be tried; raise --trials"
}

// CostLimit writes a limit on the cost ratio, where 0 is none.
func CostLimit(limit float64) string {
	if limit == 0 {
		return "none"
	}
	return sheet.Fixed(limit, -1).String()
}

// OverCostLimit says that no trial meets a limit on the cost ratio, and which values come nearest.
func (p Progress) OverCostLimit(limit float64, nearest string, ratio float64) string {
	basis, further := "", ""
	if p.Budgeted {
		basis = " on the instances used"
	}
	if p.BudgetSpent {
		further = "raise --budget, "
	}
	return fmt.Sprintf("no trial meets --max-cost-ratio %s; the nearest is %s, whose paths cost %s times the optimum"+
		"%s; tune at a lower W, %sor raise the limit under another --label",
		CostLimit(limit), nearest, sheet.Fixed(ratio, 4), basis, further)
}

// Confirmation is what a confirmation that has ended found.
type Confirmation struct {
	Finalists, Instances int
	// Within bounds the winner's mean over the best finalist's.
	Within, Budget float64
	// One of these says why it ended.
	Settled, BudgetSpent, InstancesSpent bool
	// Among is the number of trials that the finalists were chosen from, of the Trials there are now.
	Among, Trials int
	// Capped says that the searches had the cap of the study's last stage.
	Capped bool
}

// Known says how near the winner is to the best.
func (c Confirmation) Known() string {
	among := fmt.Sprintf("the best of %d finalists, on %s fresh instances", c.Finalists, Thousands(c.Instances))
	excess := c.Within - 1
	known := fmt.Sprintf("within %g%% of %s", math.Ceil(1000*excess)/10, among)
	switch {
	case c.Finalists == 1 && c.Instances == 0:
		known = "no other value was run against it, so it is not confirmed"
	case c.Finalists == 1:
		known = fmt.Sprintf("all finalists search alike, on %s fresh instances", Thousands(c.Instances))
	case c.Settled:
		known = "within 1% of " + among
	case excess > 1:
		known = "too few searches to say how near it is to " + among
	}
	if c.Capped && c.Instances > 0 {
		known += ", with the searches of hard ones capped"
	}
	switch {
	case c.BudgetSpent:
		known += fmt.Sprintf("; --confirm-budget %.0f would about halve that doubt", math.Ceil(4*c.Budget))
	case c.InstancesSpent:
		known += "; there are no more, so a larger set of them would narrow that doubt"
	}
	if c.Trials > c.Among {
		known += fmt.Sprintf("; the trials after the first %d took no part, until --confirm runs again", c.Among)
	}
	return known
}

// Values lists sets of values.
func Values(k kind.Kind, all []kind.Values) string {
	described := make([]string, len(all))
	for i, values := range all {
		described[i] = k.Describe(values)
	}
	return strings.Join(described, "; ")
}

// Sampler names the sampler that a set-up records.
func Sampler(goType string) string { return cmp.Or(goType, "lambdatune's TPE") }

// Cap writes an outside solver's cap, where 0 means none.
func Cap(most float64) string {
	if most == 0 {
		return "none"
	}
	return sheet.Number(most).String()
}

// Set describes an instance set with the flags that it was read with.
func Set(name, fingerprint string, flags []string) string {
	return strings.TrimSpace(fmt.Sprintf("%s (fingerprint %s) %s", name, fingerprint, strings.Join(flags, " ")))
}

// Conflict says that a study was asked for with another value of a field than it is stored with.
func Conflict(cell table.Cell, field, stored, wanted string) error {
	return fmt.Errorf("the study %s has another set-up: %s is stored as %s, not %s; "+
		"keep to the stored value, give the new study a --label of its own, or drop the old one with `%s`",
		cell, field, cmp.Or(stored, "none"), cmp.Or(wanted, "none"), removal(cell))
}
