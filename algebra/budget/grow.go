package budget

import "unsafe"

// Make is the built-in make for a size that the meter has allowed. Check the meter
// afterwards: if it stopped, the result may be nil.
//
// The runtime can take seconds to clear a large block, and cannot be interrupted. So that
// is left to a goroutine, which a cancelled computation does not wait for.
func Make[T any](m *Meter, n int) []T {
	items := allocate[T](m, n)
	preferHugePages(items)
	return items
}

func allocate[T any](m *Meter, n int) []T {
	const large = 16 << 20 // bytes
	var item T
	if m.done == nil || n*int(unsafe.Sizeof(item)) < large {
		return make([]T, n)
	}
	if m.Stopped() {
		return nil
	}
	made := make(chan []T, 1)
	go func() {
		defer func() { // a host's limit may allow more than the runtime does
			if recover() != nil {
				m.Fail(&Error{"memory", "this needs more memory than the machine can address"})
			}
			close(made)
		}()
		made <- make([]T, n)
	}()
	select {
	case items := <-made:
		return items
	case <-m.done:
		return nil
	}
}

// Grow makes room for n more items, as [slices.Grow] does, but copies in pieces,
// between which it can stop. If the meter stops, the contents and the room are void.
func Grow[T any](m *Meter, items []T, n int) []T {
	if n <= cap(items)-len(items) {
		return items
	}
	const piece = 1 << 16
	grown := Make[T](m, max(len(items)+n, len(items)*3/2))
	if grown == nil {
		return items
	}
	for i := 0; i < len(items) && (i == 0 || !m.Stopped()); i += piece {
		copy(grown[i:], items[i:min(len(items), i+piece)])
	}
	return grown[:len(items)]
}

// Append is the built-in append by way of [Grow].
func Append[T any](m *Meter, items []T, item T) []T {
	items = Grow(m, items, 1)
	if len(items) == cap(items) {
		return items
	}
	return append(items, item)
}
