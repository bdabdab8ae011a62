package report

import "slices"

// where returns a new slice of the items that pass.
func where[T any](items []T, passes func(T) bool) []T {
	var kept []T
	for _, item := range items {
		if passes(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// groups gathers the items that belong together, in order of appearance.
func groups[T any](items []T, together func(a, b T) bool) [][]T {
	var all [][]T
	for _, item := range items {
		i := slices.IndexFunc(all, func(group []T) bool { return together(group[0], item) })
		if i < 0 {
			i, all = len(all), append(all, nil)
		}
		all[i] = append(all[i], item)
	}
	return all
}

// distinct returns the values of a field that are not empty, each once.
func distinct[T any](items []T, field func(T) string) []string {
	var values []string
	for _, item := range items {
		if value := field(item); value != "" && !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	return values
}
