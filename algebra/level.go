package algebra

import "fmt"

// Level is a truncation: a bound on the total degree, on the regular and rough
// degrees, or (as the meet of the two) on all three. It is comparable.
type Level struct {
	regular, rough, total int
}

// TotalLevel keeps the words of at most n letters.
func TotalLevel(n int) Level { return Level{n, n, n} }

// MixedLevel keeps the words with at most that many regular and rough letters.
func MixedLevel(regular, rough int) Level { return Level{regular, rough, regular + rough} }

// Meet keeps the words that both levels keep.
func (l Level) Meet(k Level) Level {
	regular, rough := min(l.regular, k.regular), min(l.rough, k.rough)
	return Level{regular, rough, min(l.total, k.total, regular+rough)}
}

// Bounds returns the most regular letters, rough letters, and letters in all.
func (l Level) Bounds() (regular, rough, total int) { return l.regular, l.rough, l.total }

// isMixed reports whether the words kept depend on the split.
func (l Level) isMixed() bool { return l.regular < l.total || l.rough < l.total }

// Holds reports whether words of that bidegree are kept.
func (l Level) Holds(regular, rough int) bool {
	return regular <= l.regular && rough <= l.rough && regular+rough <= l.total
}

// String returns the level as the language writes it: 4 or [21, 2].
func (l Level) String() string {
	switch {
	case !l.isMixed():
		return fmt.Sprint(l.total)
	case l.total == l.regular+l.rough:
		return fmt.Sprintf("[%d, %d]", l.regular, l.rough)
	}
	return fmt.Sprintf("[%d, %d] within %d", l.regular, l.rough, l.total)
}
