package runner

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
)

// infinity is how C, R, Python, Java, YAML, Microsoft's C and people write it.
var infinity = regexp.MustCompile(`(?i)^\+?(\.?inf|infinity|1\.#inf0*|∞)$`)

// parseOutput takes an answer in JSON, or the objective and perhaps a time, on one line or two.
func parseOutput(output string, objective kind.Measure) (tuner.Answer, error) {
	if strings.HasPrefix(strings.TrimSpace(output), "{") {
		return parseAnswer(output)
	}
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
		return tuner.Answer{}, fmt.Errorf("it printed %.200q; it must print the cost, which is Inf or a number that "+
			"is not negative, then at most a time, and send all else to standard error", output)
	}
	if math.IsInf(numbers[0], 1) {
		return tuner.Answer{Status: studies.RejectedSearch}, nil
	}
	measures := map[kind.Measure]float64{}
	if len(numbers) == 2 && numbers[1] <= 1e15 {
		measures[kind.Seconds] = numbers[1]
	}
	measures[objective] = numbers[0]
	return tuner.Answer{Measures: measures}, nil
}

// parseAnswer takes one JSON object. A field that is null is absent.
func parseAnswer(text string) (tuner.Answer, error) {
	var fields *struct {
		Status                               solver.Status
		Expansions, Generated, Cost, Seconds *float64
	}
	if err := json.Unmarshal([]byte(text), &fields); err != nil || fields == nil {
		return tuner.Answer{}, fmt.Errorf(`it printed %.200q, which is not an answer; it must print one JSON object `+
			`like {"expansions": 471, "cost": 12}, and send all else to standard error`, text)
	}
	answer := tuner.Answer{Status: fields.Status, Measures: map[kind.Measure]float64{}}
	for measure, value := range map[kind.Measure]*float64{
		kind.Expansions: fields.Expansions, kind.Generated: fields.Generated,
		kind.Cost: fields.Cost, kind.Seconds: fields.Seconds,
	} {
		if value != nil {
			answer.Measures[measure] = *value
		}
	}
	return answer, nil
}

// The most that a program may print in one search.
const mostOutput, mostLog = 1 << 20, 1 << 30

// stream keeps the end of what a program prints in one search, and stops one that prints too much.
type stream struct {
	name       string
	kept, most int
	stop       func(cause error)

	mu      sync.Mutex
	end     []byte
	written int
}

func newStreams(stop func(cause error)) (stdout, stderr *stream) {
	return &stream{name: "standard output", kept: mostOutput, most: mostOutput, stop: stop},
		&stream{name: "standard error", kept: shown, most: mostLog, stop: stop}
}

func (s *stream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.end = append(s.end, p[max(len(p)-s.kept, 0):]...)
	s.end = s.end[max(len(s.end)-s.kept, 0):]
	s.written += len(p)
	if s.written > s.most {
		err := fmt.Errorf("it printed more than %d MiB on %s in one search, and was stopped; "+
			"look for an endless loop, and send long logs to a file", s.most>>20, s.name)
		s.stop(err)
		return 0, err
	}
	return len(p), nil
}

func (s *stream) overflowed() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.written > s.most
}

// reset starts the next search.
func (s *stream) reset() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.end, s.written = s.end[:0], 0
}

func (s *stream) text() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.end)
}

// shown is the number of bytes of a stream that an error quotes.
const shown = 4096

// styling matches the escape codes for colours and the cursor, which would be litter without their first byte.
var styling = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]`)

// String returns the stream's end, with nothing that could steer a terminal.
func (s *stream) String() string {
	text := s.text()
	lines := strings.Split(styling.ReplaceAllString(text[max(len(text)-shown, 0):], ""), "\n")
	for i, line := range lines {
		lines[i] = sheet.OneLine(line)
	}
	if text := strings.TrimSpace(strings.Join(lines, "\n")); text != "" {
		return text
	}
	return "(empty)"
}
