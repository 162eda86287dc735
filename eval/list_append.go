package eval

import (
	"sync"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// room is the free end of an array that several lists share, each a prefix of the next.
// Only the longest may grow into it, so no list ever sees one of its items change.
//
// A short list keeps the later items of the array alive. So all the lists count
// the same bytes, which include an allowance for the items that are still to come.
type room struct {
	// mutex guards the rest, since interpreters may share a list.
	mutex sync.Mutex
	// taken is the length of the longest list, and allowance the bytes that further items may have.
	taken, allowance int
}

// claim takes the place after that many items for an item of that size, if it is free.
func (r *room) claim(length, bytes int) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.taken != length || r.allowance < bytes {
		return false
	}
	r.taken++
	r.allowance -= bytes
	return true
}

// Append returns the list with one more item, and leaves l as it is. It takes amortised constant
// time, but copies l if that has been appended to before. If the meter stops, the result is void.
func (l List) Append(m *budget.Meter, item Value) List {
	if l.room == nil || len(l.items) == cap(l.items) || !l.room.claim(len(l.items), SizeOf(item)) {
		return l.copyAndAppend(m, item)
	}
	l.items = append(l.items, item)
	l.nesting = max(l.nesting, nestingOf(item)+1)
	return l
}

// copyAndAppend leaves room for half as much again, in items and in bytes, so that copies become rarer as a list grows.
func (l List) copyAndAppend(m *budget.Meter, item Value) List {
	const roomBytes = 32
	length := l.Len() + 1
	spare := length / 2
	if !m.Fits("this list", float64(length+spare)*interfaceBytes) {
		return List{}
	}
	items := budget.Make[Value](m, length+spare)
	var size tally
	for i := range l.Len() {
		if i%pollEvery == 0 && m.Stopped() {
			break
		}
		items[i] = l.At(i)
		size.count(items[i], 0)
	}
	if m.Stopped() {
		return List{}
	}
	items[length-1] = item
	size.count(item, 0)

	// The allowance pays for the spare places too: each item counts its own.
	// Its bound keeps the allowances of nested lists from multiplying. A copy is cheap beside items so large.
	const mostPerItem = 256
	allowance := min(size.bytes/2, mostPerItem*length)
	size.bytes += allowance + roomBytes
	return List{items: items[:length], footprint: size.footprint(0), room: &room{taken: length, allowance: allowance}}
}
