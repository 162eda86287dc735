// Package message words what the readers of data files tell the user.
package message

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Bounds on what a message repeats from the file.
const (
	maxQuotedRunes = 60
	maxListBytes   = 4000
)

// Quote shows text from the file, shortened and with control characters escaped.
func Quote(text string) string {
	runes := 0
	for offset := range text {
		runes++
		if runes > maxQuotedRunes {
			return strconv.Quote(text[:offset] + "…")
		}
	}
	return strconv.Quote(text)
}

// IsVerbatim reports whether [Quote] only puts quotes around text, so that a script can repeat the result.
func IsVerbatim(text string) bool { return Quote(text) == `"`+text+`"` }

// List joins n items. If they would fill a screen, it counts the last ones.
func List(n int, item func(i int) string) string {
	var shown []string
	for size := 0; len(shown) < n && size < maxListBytes; {
		text := item(len(shown))
		shown = append(shown, text)
		size += len(text) + len(", ")
	}
	if len(shown) < n {
		shown = append(shown, fmt.Sprintf("and %d more", n-len(shown)))
	}
	return strings.Join(shown, ", ")
}

// Plural puts a count before a noun whose plural ends in s.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Notebook keeps the first note of each kind, so that a million odd rows give
// one warning.
type Notebook struct {
	Notes []string
	kinds []string
}

// Add records the note that describe returns, unless its kind is known.
func (n *Notebook) Add(kind string, describe func() string) {
	if !slices.Contains(n.kinds, kind) {
		n.kinds = append(n.kinds, kind)
		n.Notes = append(n.Notes, describe())
	}
}
