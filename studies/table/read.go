package table

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lambdatune/lambdatune/instances/plaintext"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

const maxFileSize = 16 << 20

// jsonStart matches an object or a list of them, also under comments.
var jsonStart = regexp.MustCompile(`^(?:\s|//.*\n|/\*(?s:.*?)\*/)*(?:\[\s*)?\{`)

// Load reads a table from a CSV or JSON file.
func Load(path string) (Table, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, err
	}
	if len(content) > maxFileSize {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB for a λ* table", path, maxFileSize>>20)
	}
	return Parse(path, content)
}

// Parse reads a table from JSON or CSV, also as a spreadsheet saves it. Errors
// start with name. A row with an empty λ is a cell that was not tuned.
func Parse(name string, content []byte) (Table, error) {
	text, err := plaintext.Read(bytes.NewReader(content), math.MaxInt64)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	content = []byte(text)
	read := readCSV
	if jsonStart.Match(content) {
		read = readJSON
	}
	records, err := read(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	records = slices.DeleteFunc(records, (*record).isBlank)
	emptyMissing(records)
	var t Table
	seen := map[Cell]string{}
	writes := func(mark string) bool {
		return slices.ContainsFunc(records, func(r *record) bool {
			return strings.Contains(r.fields["w"]+r.fields["lambda"], mark)
		})
	}
	decimalComma, decimalPoint, own := writes(","), writes("."), ownColumnsOf(records)
	for _, r := range records {
		r.decimalComma, r.decimalPoint, r.ownColumns = decimalComma, decimalPoint, own
		entry, tuned := r.entry()
		if first, twice := seen[entry.Cell]; twice && tuned {
			r.fail("%s is also given on %s; keep one of them", entry.Cell, first)
		}
		if r.err != nil {
			return nil, fmt.Errorf("%s, %s: %w", name, r.place, r.err)
		}
		if tuned {
			t, seen[entry.Cell] = append(t, entry), r.place
		}
	}
	return t, nil
}

var columnSpellings = strings.NewReplacer(" ", "_", "\u00a0", "_", "-", "_", ".", "_",
	"λ", "lambda", "γ", "gamma", "ω", "omega")

func columnName(written string) string {
	return columnSpellings.Replace(strings.ToLower(strings.TrimSpace(written)))
}

// readCSV tries each separator. The header is the first row that names the
// needed columns; a title may stand above it.
func readCSV(content []byte) ([]*record, error) {
	for _, separator := range ",;\t|" {
		reader := csv.NewReader(bytes.NewReader(content))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
		reader.TrimLeadingSpace = separator != '\t'
		for {
			header, err := reader.Read()
			if err != nil {
				break
			}
			for i, name := range header {
				header[i] = columnName(name)
			}
			hasColumns := slices.Contains(header, "domain") && slices.Contains(header, "heuristic") &&
				slices.Contains(header, "w") && slices.Contains(header, "lambda")
			if hasColumns {
				return readRows(reader, header, content)
			}
		}
	}
	return nil, errors.New(
		"no row names the columns domain, heuristic, w and lambda; write a table with `lambdatune export --format csv`")
}

func readRows(reader *csv.Reader, header []string, content []byte) ([]*record, error) {
	// The reader gives a field's line and column, but not whether it was quoted.
	line, rest := 1, content
	isQuoted := func(field int) bool {
		at, column := reader.FieldPos(field)
		for ; line < at; line++ {
			_, rest, _ = bytes.Cut(rest, []byte("\n"))
		}
		return column <= len(rest) && rest[column-1] == '"'
	}
	quotesNames := isQuoted(slices.Index(header, "domain"))
	seen, twice := map[string]bool{}, map[string]bool{}
	for _, name := range header {
		twice[name], seen[name] = seen[name], true
		if twice[name] && slices.Contains(columns, name) {
			return nil, fmt.Errorf("two columns are named %s; keep one", name)
		}
	}
	var records []*record
	for {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return nil, err
		}
		if strings.TrimSpace(strings.Join(fields, "")) == "" {
			continue
		}
		first, _ := reader.FieldPos(0)
		r := newRecord(fmt.Sprint("line ", first))
		r.quotesNames, r.twice = quotesNames, twice
		for i, field := range fields {
			switch field = strings.TrimSpace(field); {
			case !utf8.ValidString(field):
				r.fail("%q is not UTF-8; save the file as CSV UTF-8", field)
			case i < len(header):
				r.fields[header[i]], r.quoted[header[i]] = sheet.Unguard(field), isQuoted(i)
			case field != "":
				r.fail("the row has more fields than the header; quote numbers that have a decimal comma")
			}
		}
		if len(fields) <= slices.Index(header, "lambda") {
			r.err = cmp.Or(r.err, errors.New("the row ends before its λ; complete or remove it"))
		}
		records = append(records, r)
		if r.err != nil {
			return records, nil
		}
	}
}

const notATable = "this is not a λ* table; write one with `lambdatune export --format json`"

// foreignValue matches a string, or a bare word that Python or R writes where JSON has none.
var foreignValue = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\b(?:NaN|NA|None|Infinity|Inf)\b`)

func readJSON(content []byte) ([]*record, error) {
	// The decoder would put another character in the place of such a byte.
	for at := 0; at < len(content); {
		char, length := utf8.DecodeRune(content[at:])
		if char == utf8.RuneError && length == 1 {
			return nil, fmt.Errorf("line %d is not UTF-8; save the file as UTF-8", lineAt(content, at))
		}
		at += length
	}
	if !json.Valid(content) {
		content = foreignValue.ReplaceAllFunc(content, func(word []byte) []byte {
			switch {
			case word[0] == '"':
				return word
			case bytes.Contains(word, []byte("Inf")):
				return fmt.Appendf(nil, "%q", word)
			}
			return []byte("null")
		})
	}
	var file struct {
		Format  string
		Version json.Number // other programs may write 1.0
		Entries json.RawMessage
	}
	var syntax *json.SyntaxError
	switch err := json.Unmarshal(content, &file); {
	case errors.As(err, &syntax):
		return nil, syntaxError(content, syntax)
	case file.Format != formatName:
		return nil, errors.New(notATable)
	case err != nil:
		return nil, errors.New(`"version" is not a number; correct it`)
	}
	version, _ := file.Version.Float64() // 0 if the file has none
	if err := checkVersion(version); err != nil {
		return nil, err
	}
	var entries []json.RawMessage
	if json.Unmarshal(file.Entries, &entries) != nil {
		return nil, errors.New(`"entries" is not a list of objects; write a table with ` +
			"`lambdatune export --format json`")
	}
	records := make([]*record, len(entries))
	at := bytes.Index(content, file.Entries)
	line := lineAt(content, at)
	for i, entry := range entries {
		gap := bytes.Index(content[at:], entry)
		line += bytes.Count(content[at:at+gap], []byte("\n"))
		records[i] = readEntry(entry, fmt.Sprintf("entry %d (line %d)", i+1, line))
		records[i].version = version
		at, line = at+gap+len(entry), line+bytes.Count(entry, []byte("\n"))
		if records[i].err != nil {
			return records[:i+1], nil
		}
	}
	return records, nil
}

// readEntry requires valid JSON.
func readEntry(entry json.RawMessage, place string) *record {
	r := newRecord(place)
	decoder := json.NewDecoder(bytes.NewReader(entry))
	if first, _ := decoder.Token(); first != json.Delim('{') {
		r.fail("it is not an object; correct or remove it")
		return r
	}
	for decoder.More() {
		key, _ := decoder.Token()
		var raw json.RawMessage
		if err := decoder.Decode(&raw); err != nil {
			r.fail("%w", err)
			break
		}
		column, text := columnName(fmt.Sprint(key)), ""
		isOurs := slices.Contains(columns, column)
		switch {
		case string(raw) == "null" || string(raw) == "{}" || string(raw) == "[]": // the last two are R's
			r.hasNull = r.hasNull || isOurs
		case json.Unmarshal(raw, &text) != nil:
			text = string(raw) // a number or a truth value
		}
		text = strings.TrimSpace(text)
		if before, twice := r.fields[column]; twice && before != text {
			r.twice[column] = true
			if isOurs {
				r.fail("%s is given twice; keep one", column)
			}
		}
		r.fields[column], r.quoted[column] = text, raw[0] == '"'
	}
	return r
}

func lineAt(content []byte, offset int) int { return 1 + bytes.Count(content[:offset], []byte("\n")) }

// syntaxError gives the line, and for the usual slips of an editor, their name.
func syntaxError(content []byte, err *json.SyntaxError) error {
	at := max(int(err.Offset)-1, 0)
	before := bytes.TrimRight(content[:at], " \t\n")
	problem := err.Error() + "; correct it"
	switch found := content[at]; {
	case strings.HasPrefix(err.Error(), "unexpected end"):
		at = len(bytes.TrimRight(content, " \t\n"))
		problem = "the file ends before its brackets are closed; it may have been cut short"
	case (found == ']' || found == '}') && bytes.HasSuffix(before, []byte(",")):
		at, problem = len(before), fmt.Sprintf("JSON allows no comma before %c; remove it", found)
	case found == '/' || found == '#':
		problem = "JSON allows no comments; remove this one"
	case found == '\'' || bytes.HasPrefix(content[at:], []byte("“")):
		problem = `JSON has text in straight double quotes; write "`
	case (found == '{' || found == '"') && strings.Contains(err.Error(), "after") &&
		!strings.Contains(err.Error(), "top-level") && !strings.HasSuffix(err.Error(), "key"):
		at, problem = len(before), "a comma is missing; add it"
	}
	return fmt.Errorf("line %d: %s", lineAt(content, at), problem)
}
