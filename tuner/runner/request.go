package runner

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lambdatune/lambdatune/tuner"
)

var plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)

// request returns the line that asks a server for a search, without its end.
func request(call tuner.Call) (string, error) {
	words := call.Instance.Arguments()
	quotedWords := make([]string, len(words))
	for i, word := range words {
		if !utf8.ValidString(word) {
			return "", fmt.Errorf("the instance %q is not UTF-8, which JSON needs; convert or rename it", word)
		}
		quotedWords[i] = quoted(word)
	}
	var parameters []string
	for flags := call.Flags()[2:]; len(flags) > 0; flags = flags[2:] { // the first is the weight
		name, value := strings.TrimPrefix(flags[0], "--"), flags[1]
		if name == "lambda-backward" {
			name = "lambda_backward" // as its column is named
		}
		if !plainNumber.MatchString(value) {
			value = quoted(value)
		}
		parameters = append(parameters, quoted(name)+": "+value)
	}
	limit, arguments := "null", ""
	if call.Limit > 0 {
		limit = strconv.FormatFloat(call.Limit, 'f', -1, 64)
	}
	if len(words) > 1 {
		arguments = `, "arguments": [` + strings.Join(quotedWords[1:], ", ") + "]"
	}
	return fmt.Sprintf(`{"instance": %s, "seed": %s, "weight": %s, "parameters": {%s}, "limit": %s, "objective": %q%s}`,
		quotedWords[0], seedOf(call), call.W, strings.Join(parameters, ", "), limit, call.Objective, arguments), nil
}

// quoted escapes no more than JSON demands, for the sake of hand-written readers.
func quoted(text string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes, and a Builder never fails
	return strings.TrimSuffix(out.String(), "\n")
}
