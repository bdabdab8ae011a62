// Package solver runs one bounded-suboptimal search over a small state-space
// contract: WBAE*, its widening XBAE*, or one of their rivals
// WA*, WBiA*, WBS* and WMM.
//
// Describe a state space as a [Problem], test it with [Problem.Check], and pass
// it to [Search]. Priorities and bounds are exact integers and ties are broken
// by rule, so the number of expansions depends on the problem and the [Params]
// alone. docs/how-it-works/search.md and docs/how-it-works/xbae.md state the rules.
package solver
