package solver

import "time"

// Status says how a search ended.
type Status string

// Unless a search is Solved or Unsolvable, it needs more expansions than it made.
const (
	Solved      Status = "solved"
	Unsolvable  Status = "unsolvable"    // no path exists
	Stopped     Status = "stopped"       // by Params.Limit or by the context
	OutOfMemory Status = "out-of-memory" // the workspace's Budget ran out
)

// Result is the outcome of a search and the work it took.
type Result struct {
	Status Status
	// Cost is the cost of the path, if Solved.
	Cost       Cost
	Expansions int64
	// Generated counts the successors that were queued.
	Generated int64
	Elapsed   time.Duration
}

// Solution is a Result with its path from start to goal, if that was asked for.
type Solution[T any] struct {
	Result
	Path []T
}
