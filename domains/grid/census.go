package grid

import "github.com/lambdatune/lambdatune/domains/describe"

// census refuses files that are over a limit before any is kept, and tells which are maps.
func (l loader) census(name string, files []string) (maps map[string]bool, err error) {
	const lineBytes = 40
	maps = map[string]bool{}
	var rows, largest int64
	for _, file := range files {
		var top preamble
		var header mapHeader
		before := rows
		size, err := l.Scan(file, func(line describe.Line) error {
			isRow, err := top.add(line)
			switch {
			case err != nil:
				return err
			case top.isMap:
				return header.add(line)
			case isRow && len(line.Text) > describe.MaxLineLength:
				return line.TooLong("write one instance a line")
			case isRow:
				rows++
			}
			if rows > describe.MaxInstances {
				return describe.TooMany(name)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		if top.isMap {
			maps[file] = true
		} else {
			largest = max(largest, size+lineBytes*(rows-before))
		}
	}
	return maps, l.Memory.Check("the set "+name, largest+rows*describe.InstanceBytes)
}
