// Package tuner finds the λ with which WBAE* expands the fewest nodes ([Tune]),
// compares it with its rivals on other instances ([Test]), and runs single
// searches ([Solve]).
//
// # Repeatability
//
// A study's trials depend on its set-up and seed alone, and on no global state.
package tuner

// Version is the version of lambdatune, stored with each study.
const Version = "0.3.0"
