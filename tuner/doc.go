// Package tuner finds the λ with which WBAE* expands the fewest nodes ([Tune]),
// compares it with its rivals on other instances ([Test]), and runs single
// searches ([Solve]).
//
// # Repeatability
//
// A study's trials depend on its set-up and seed alone. goptuna's TPE draws from
// math/rand's global source, so Tune adds randseednop=0 to GODEBUG and, under a
// lock, seeds that source for each proposal. A program must not draw from the
// global source of math/rand while Tune runs; math/rand/v2 and rand.New are unaffected.
package tuner

// Version is the version of lambdatune, stored with each study.
const Version = "0.1.0"
