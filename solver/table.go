package solver

import (
	"github.com/lambdatune/lambdatune/solver/internal/mem"
)

// mark is what one side knows of a state. It is 0 if unseen, grows as g falls,
// and is largest once closed, so one comparison says whether to queue a successor.
type mark uint32

const closed mark = 1 << 31

func openAt(g int64) mark { return closed - 1 - mark(g) }
func (m mark) g() int64   { return int64(closed - 1 - m&^closed) }

// marks holds both sides' marks, so that one probe also detects a meeting.
type marks [2]mark

// record is all that is known of a hashed state.
type record[S State] struct {
	marks marks
	state S
}

// handle names a state in a table: the number of its record, or in a direct table the state itself.
type handle uint64

// A space of up to cachedIndices states is indexed directly. One of up to maxDirectIndices is hashed until a search
// has met fewStates: most of its cells would be cold, and a short search would mostly wait for them.
const cachedIndices, maxDirectIndices, fewStates = 1 << 22, 1 << 24, 1 << 14

// table maps states to marks: directly if the space is small, else through an index
// of records, which lie in the order in which they came.
type table[S State] struct {
	workspace *Workspace
	count     int
	capacity  int // the count at which the table must grow
	large     bool

	index   index
	fullest int // the count at which the index must grow
	records []record[S]

	// indices is the size of the space if it may be indexed directly, or else 0.
	indices int
	cells   []marks
	touched []uint32 // the first count of these are the cells in use
}

func (t *table[S]) init(w *Workspace, indices int) bool {
	t.workspace = w
	// A direct table takes all its memory at once, so it must be a small part of the budget.
	const bytesPerIndex = 12
	var state S
	if len(state) == 1 && indices <= maxDirectIndices && int64(indices)*bytesPerIndex <= w.budget.share()/4 {
		t.indices = indices
	}
	if t.indices > 0 && t.indices <= cachedIndices {
		return t.makeDirect()
	}
	return t.resizeIndex(firstGroups) && t.extendRecords()
}

// makeDirect moves the marks of any records to cells, or reports that memory is short. Handles must then be replaced.
func (t *table[S]) makeDirect() (ok bool) {
	indices := t.indices
	t.indices = 0
	if t.touched, ok = mem.Extend[uint32](&t.workspace.touched, indices+1); !ok {
		return false
	}
	cells, ok := mem.Extend[marks](&t.workspace.cells, indices)
	if !ok {
		return false
	}
	for i, r := range t.records[:t.count] {
		t.touched[i], cells[uint32(r.state[0])] = uint32(r.state[0]), r.marks
	}
	t.cells, t.capacity, t.large = cells, 1<<30, indices > cachedIndices
	return true
}

// wipe leaves the index and the cells empty for the next search, in time proportional to this one.
func (t *table[S]) wipe() {
	if t.cells != nil {
		for _, index := range t.touched[:t.count] {
			t.cells[index] = marks{}
		}
	}
	clear(t.index.groups)
}

// at returns a state and its marks. Pointers to marks are valid until the table grows.
func (t *table[S]) at(h handle) (state S, _ *marks) {
	if t.cells != nil {
		state[0] = uint64(h)
		return state, &t.cells[uint32(h)]
	}
	r := &t.records[h]
	return r.state, &r.marks
}

func (t *table[S]) marksAt(h handle) *marks {
	if t.cells != nil {
		return &t.cells[uint32(h)]
	}
	return &t.records[h].marks
}

// find returns the marks of state, or nil if no side has seen it.
func (t *table[S]) find(state S) *marks {
	if t.cells != nil {
		return &t.cells[uint32(state[0])]
	}
	_, found := t.probe(&state, hash(&state), false)
	return found
}

// touch notes a cell that is about to be marked, so that wipe finds it.
func (t *table[S]) touch(index uint32, cell *marks) {
	count := t.count
	t.touched[count] = index
	if cell[forward]|cell[backward] == 0 {
		count++
	}
	t.count = count
}

// probe finds a hashed state. For a new one it adds a record, or returns nil.
func (t *table[S]) probe(state *S, hashed uint64, claim bool) (handle, *marks) {
	tag := tagOf(hashed)
	for place, rest := t.index.home(hashed); ; place, rest = t.index.after(place), rest|t.index.strayed {
		g := &t.index.groups[place]
		for alike := g.alike(tag); alike != 0; alike &= alike - 1 {
			// Where the hashes agree, only the number is left.
			if number := g.first(alike) ^ rest; number < uint64(t.count) && t.records[number].state == *state {
				return handle(number), &t.records[number].marks
			}
		}
		if g.vacant() == 0 {
			continue
		}
		if !claim {
			return 0, nil
		}
		number := t.count
		g.add(tag, rest|uint64(number))
		r := &t.records[number]
		r.state, r.marks = *state, marks{}
		t.count++
		return handle(number), &r.marks
	}
}
