// Package words writes lists for messages.
package words

import (
	"fmt"
	"strings"
)

// Join prints the items with a separator between them.
func Join[T any](items []T, separator string) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = fmt.Sprint(item)
	}
	return strings.Join(words, separator)
}
