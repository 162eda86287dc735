package datafile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// grouping says to which path each row belongs, where the rows of the paths may interleave.
type grouping struct {
	pathOfRow   []int
	pathOfLabel map[string]int
	// pathOfPlainLabel has the labels without differences of width.
	pathOfPlainLabel map[string]int
	// byLikeness finds an earlier label that differs only in spelling.
	byLikeness map[string]string
}

func newGrouping(rows int) grouping {
	return grouping{make([]int, 0, rows), map[string]int{}, map[string]int{}, map[string]string{}}
}

// assign puts the next row in the path with the given label, and returns the number of that path.
func (t *table) assign(label string) (int, error) {
	path, isKnown := t.pathOfLabel[label]
	if !isKnown {
		if err := checkLabel(label); err != nil {
			return 0, err
		}
		path = t.admit(strings.Clone(label))
	}
	t.pathOfRow = append(t.pathOfRow, path)
	return path, nil
}

// isMissingLabel leaves NA and None alone: they are also a country and a treatment.
func isMissingLabel(label string) bool {
	return label == "" || strings.EqualFold(label, "nan") || label[0] == '#' && notation.IsPlaceholder(label)
}

func checkLabel(label string) error {
	// Labels that differ only in undecodable bytes would merge.
	if strings.ContainsRune(label, utf8.RuneError) {
		return errors.New(message.Quote(label) + " holds a character that could not be decoded; pass the file's encoding=")
	}
	return nil
}

// admit returns the path of a new spelling. That is a new path, unless the spelling differs only in width.
func (t *table) admit(label string) int {
	plain := notation.FoldWidth(label)
	path, isKnown := t.pathOfPlainLabel[plain]
	if isKnown {
		t.meter.Reserve("the list of paths", float64(pathBytes+len(label)))
		t.notes.Add("width", func() string {
			return fmt.Sprintf("the labels %s and %s differ only in the width or composition of their characters, and were read as one path",
				message.Quote(t.spans[path].label), message.Quote(label))
		})
	} else {
		path = len(t.spans)
		t.startPath(label)
		t.noteLikeness(label)
	}
	t.pathOfLabel[label] = path
	t.pathOfPlainLabel[plain] = path
	return path
}

// noteLikeness reports a new label that may be no new path.
func (t *table) noteLikeness(label string) {
	const longestExactNumber = 15
	likeness := notation.FoldName(label)
	value, err := strconv.ParseFloat(likeness, 64)
	if err == nil && len(likeness) <= longestExactNumber {
		likeness = strconv.FormatFloat(value, 'g', -1, 64)
	}
	if earlier, found := t.byLikeness[likeness]; found {
		t.notes.Add("labels", func() string {
			return fmt.Sprintf("the labels %s and %s are spelled differently, so they are two paths", message.Quote(earlier), message.Quote(label))
		})
	}
	t.byLikeness[likeness] = label
	if err != nil && notation.IsTotal(label) {
		t.notes.Add("odd label", func() string {
			return fmt.Sprintf("the label %s gives path %d, although its rows may be totals", message.Quote(label), len(t.spans))
		})
	}
}

// noteLonePoint reports a label with one row beside longer paths. That is how a total or a slip of the pen looks, in any language.
func (t *table) noteLonePoint() {
	const longer = 3
	lone := slices.IndexFunc(t.spans, func(s span) bool { return s.length() == 1 })
	if t.opts.By == nil || lone < 0 || !slices.ContainsFunc(t.spans, func(s span) bool { return s.length() >= longer }) {
		return
	}
	t.notes.Add("odd label", func() string {
		return fmt.Sprintf("%s has only one point, so its label may be misspelled, or its row a total", t.spans[lone].describe())
	})
}
