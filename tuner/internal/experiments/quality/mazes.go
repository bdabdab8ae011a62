package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// The domain's own generated mazes take ten times the expansions of these, which the rivals cannot afford.
const smallMazes, smallMazeSide = 20, 81

func (b *benchmark) mazeFolder() string { return b.Path("small-mazes") }

// writeMazes fills the folder with the same mazes each time. Their corridors are 1, 3, 7 or 9 cells wide.
func (b *benchmark) writeMazes() error {
	err := os.MkdirAll(b.mazeFolder(), 0o777)
	for number := 0; err == nil && number < smallMazes; number++ {
		rows := carve(rand.New(rand.NewPCG(uint64(number), 0)), []int{2, 4, 8, 10}[number%4])
		cells := bytes.Join(rows, []byte("\n"))
		text := fmt.Appendf(nil, "type octile\nheight %[1]d\nwidth %[1]d\nmap\n%s\n", smallMazeSide, cells)
		err = os.WriteFile(filepath.Join(b.mazeFolder(), fmt.Sprintf("small-maze-%d.map", number)), text, 0o666)
	}
	return err
}

// carve digs depth first between rooms that lie pitch cells apart.
func carve(random *rand.Rand, pitch int) (rows [][]byte) {
	for range smallMazeSide {
		rows = append(rows, bytes.Repeat([]byte("@"), smallMazeSide))
	}
	var dig func(x, y int)
	dig = func(x, y int) {
		for _, way := range random.Perm(4) {
			toX, toY := x+pitch*[]int{1, -1, 0, 0}[way], y+pitch*[]int{0, 0, 1, -1}[way]
			if min(toX, toY) < 0 || max(toX, toY) >= smallMazeSide || rows[toY][toX] == '.' {
				continue
			}
			for _, row := range rows[min(y, toY) : max(y, toY)+pitch-1] {
				copy(row[min(x, toX):], bytes.Repeat([]byte("."), max(x, toX)-min(x, toX)+pitch-1))
			}
			dig(toX, toY)
		}
	}
	dig(1, 1)
	return rows
}
