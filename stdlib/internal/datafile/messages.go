package datafile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Bounds on what a message repeats from the file.
const (
	maxQuotedRunes = 60
	maxListedItems = 12
)

// quote shows text from the file, shortened and with control characters escaped.
func quote(text string) string {
	runes := 0
	for offset := range text {
		runes++
		if runes > maxQuotedRunes {
			return strconv.Quote(text[:offset] + "…")
		}
	}
	return strconv.Quote(text)
}

// list joins the first few of n items.
func list(n int, item func(i int) string) string {
	var shown []string
	for i := range min(n, maxListedItems) {
		shown = append(shown, item(i))
	}
	if n > maxListedItems {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// notebook keeps the first note of each kind, so that a million odd rows give
// one warning.
type notebook struct {
	kinds, notes []string
}

// add records the note that describe returns, unless its kind is known.
func (n *notebook) add(kind string, describe func() string) {
	if !slices.Contains(n.kinds, kind) {
		n.kinds = append(n.kinds, kind)
		n.notes = append(n.notes, describe())
	}
}
