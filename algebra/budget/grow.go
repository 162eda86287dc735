package budget

// Grow makes room for n more items, as [slices.Grow] does, but copies in pieces,
// between which it can stop. If the meter stops, the contents are void.
func Grow[T any](m *Meter, items []T, n int) []T {
	if n <= cap(items)-len(items) {
		return items
	}
	const piece = 1 << 16
	grown := make([]T, len(items), max(len(items)+n, len(items)*3/2))
	for i := 0; i < len(items) && (i == 0 || !m.Stopped()); i += piece {
		copy(grown[i:], items[i:min(len(items), i+piece)])
	}
	return grown
}

// Append is the built-in append by way of [Grow].
func Append[T any](m *Meter, items []T, item T) []T { return append(Grow(m, items, 1), item) }
