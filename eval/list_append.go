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
	// size is that of the items of the longest list.
	size tally
}

// claim takes the place after that many items for an item, if it is free.
func (r *room) claim(length int, item Value) bool {
	bytes := SizeOf(item)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.taken != length || r.allowance < bytes {
		return false
	}
	r.taken++
	r.allowance -= bytes
	r.size.count(item, 0)
	return true
}

// sizeOf returns the size of the items of the list of that length, if it is the longest.
func (r *room) sizeOf(length int) (_ tally, isKnown bool) {
	if r == nil {
		return tally{}, false
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.size, r.taken == length
}

// copyTo copies the items, and returns their size. If the meter stops, the result is void.
func (l List) copyTo(m *budget.Meter, items []Value) tally {
	known, isKnown := l.room.sizeOf(l.Len())
	var counted tally
	for i := range l.Len() {
		if i%pollEvery == 0 && m.Stopped() {
			break
		}
		items[i] = l.At(i)
		if !isKnown {
			counted.count(items[i], 0)
		}
	}
	if isKnown {
		return known
	}
	return counted
}

// Append returns the list with one more item, and leaves l as it is. It takes amortised constant
// time, but copies l if that has been appended to before. If the meter stops, the result is void.
func (l List) Append(m *budget.Meter, item Value) List {
	if longer, hadRoom := l.appendInRoom(item); hadRoom {
		return longer
	}
	return l.copyAndAppend(m, item)
}

func (l List) appendInRoom(item Value) (_ List, hadRoom bool) {
	if l.room == nil || len(l.items) == cap(l.items) || !l.room.claim(len(l.items), item) {
		return List{}, false
	}
	l.items = append(l.items, item)
	l.nesting = max(l.nesting, nestingOf(item)+1)
	return l, true
}

// copyAndAppend leaves room for half as much again, in items and in bytes, so that copies become rarer as a list grows.
func (l List) copyAndAppend(m *budget.Meter, item Value) List {
	const roomBytes = 48
	length := l.Len() + 1
	spare := length / 2
	if !m.Fits("this list", float64(length+spare)*interfaceBytes) {
		return List{}
	}
	items := budget.Make[Value](m, length+spare)
	size := l.copyTo(m, items)
	if m.Stopped() {
		return List{}
	}
	items[length-1] = item
	size.count(item, 0)

	// The allowance pays for the spare places too: each item counts its own.
	// Its bound keeps the allowances of nested lists from multiplying. A copy is cheap beside items so large.
	const mostPerItem = 256
	allowance := min(size.bytes/2, mostPerItem*length)
	shared := &room{taken: length, allowance: allowance, size: size}
	size.bytes += allowance + roomBytes
	return List{items: items[:length], footprint: size.footprint(0), room: shared}
}
