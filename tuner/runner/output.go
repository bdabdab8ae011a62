package runner

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// infinity is how C, R, Python, Java, YAML, Microsoft's C and people write it.
var infinity = regexp.MustCompile(`(?i)^\+?(\.?inf|infinity|1\.#inf0*|∞)$`)

// parseCost takes a cost and perhaps a time, on one line or two.
func parseCost(output string) (float64, error) {
	var numbers []float64
	fields := strings.Fields(output)
	for _, field := range fields {
		if infinity.MatchString(field) {
			numbers = append(numbers, math.Inf(1))
		} else if x, err := strconv.ParseFloat(field, 64); err == nil && x >= 0 {
			numbers = append(numbers, x)
		}
	}
	if len(numbers) != len(fields) || len(numbers) < 1 || len(numbers) > 2 {
		return 0, fmt.Errorf("it printed %.200q; it must print the cost, which is Inf or a number that is not "+
			"negative, then at most a time, and send all else to standard error", output)
	}
	return numbers[0], nil
}

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const size = 4096
	*t = append(*t, p...)
	*t = (*t)[max(len(*t)-size, 0):]
	return len(p), nil
}

func (t tail) String() string {
	if text := strings.TrimSpace(string(t)); text != "" {
		return text
	}
	return "(empty)"
}
