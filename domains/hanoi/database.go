package hanoi

import (
	"bytes"
	"context"
	"errors"
	"runtime/debug"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
)

// pattern names a database: the distances of so many disks to a target.
type pattern struct {
	disks  int
	target towers
}

func (p pattern) states() int { return 1 << (2 * p.disks) }

// bytes includes the room that the garbage collector keeps beside live memory.
func (p pattern) bytes() int64 { return int64(p.states()) * 5 / 4 }

// build searches breadth first. It scans the table for each layer, which is as
// fast as a queue and needs no memory.
func (p pattern) build(ctx context.Context) ([]uint8, error) {
	const unseen = 255
	distances := bytes.Repeat([]byte{unseen}, p.states())
	distances[p.target] = 0
	var moves [6]towers
	for depth, done := uint8(0), 0; done < len(distances); depth++ {
		for state := 0; ; state++ {
			skip := bytes.IndexByte(distances[state:], depth)
			if skip < 0 {
				break
			}
			if done++; done%(1<<16) == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			state += skip
			towers(state).moves(everyDisk(p.disks), &moves)
			for _, move := range &moves {
				next := &distances[towers(state)^move]
				*next = uint8(min(uint32(*next), uint32(depth)+1))
			}
		}
	}
	return distances, nil
}

var errNoMemory = errors.New("the pattern databases do not fit in memory")

type database struct {
	pattern   pattern
	budget    *solver.Budget
	borrowers int

	building  sync.Mutex
	distances []uint8
}

// cache shares databases between searches. One that is borrowed is charged to
// the budget of its first borrower. One that is idle stays, still charged,
// while all together take at most a third of that budget.
type cache struct {
	mu    sync.Mutex
	all   map[pattern]*database
	bytes int64
}

// unbudgetedCache is what stays cached when searches have no budget.
const unbudgetedCache = 8 << 30

var databases = cache{all: map[pattern]*database{}}

func (c *cache) borrow(ctx context.Context, p pattern, budget *solver.Budget) (*database, error) {
	db := c.find(p, budget)
	if db == nil {
		return nil, errNoMemory
	}
	db.building.Lock()
	defer db.building.Unlock()
	if db.distances == nil {
		var err error
		if db.distances, err = p.build(ctx); err != nil {
			c.giveBack(db)
			return nil, err
		}
	}
	return db, nil
}

func (c *cache) find(p pattern, budget *solver.Budget) *database {
	c.mu.Lock()
	defer c.mu.Unlock()
	db := c.all[p]
	if db == nil {
		if !budget.Reserve(p.bytes()) {
			for _, idle := range c.all {
				c.dropIfIdle(idle)
			}
			debug.FreeOSMemory()
			if !budget.Reserve(p.bytes()) {
				return nil
			}
		}
		db = &database{pattern: p, budget: budget}
		c.all[p] = db
		c.bytes += p.bytes()
	}
	db.borrowers++
	return db
}

func (c *cache) giveBack(db *database) {
	c.mu.Lock()
	defer c.mu.Unlock()
	db.borrowers--
	// The usual goal's database serves every instance, so it is the last to go.
	shared := db.pattern.target == everyDisk(db.pattern.disks)
	if !shared && c.bytes > min(db.budget.Limit()/3, unbudgetedCache) {
		c.dropIfIdle(db)
	}
}

func (c *cache) dropIfIdle(db *database) {
	if db.borrowers == 0 {
		delete(c.all, db.pattern)
		c.bytes -= db.pattern.bytes()
		if db.distances = nil; db.pattern.disks >= 12 {
			debug.FreeOSMemory() // before a search spends the same bytes again
		}
		db.budget.Release(db.pattern.bytes())
	}
}
