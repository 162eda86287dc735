package datafile

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
)

// gapError is the error for a missing value, where the user has not said what to do about it.
type gapError struct{ cell string }

func (e gapError) Error() string {
	if e.cell == "" {
		return "the cell is empty"
	}
	return message.Quote(e.cell) + " marks a missing value"
}

// withGapHint ends the message for a [gapError] with the options that accept gaps.
func withGapHint(err error) error {
	if _, isGap := errors.AsType[gapError](err); isGap {
		return fmt.Errorf(`%w; pass missing="drop", missing="previous" or missing="linear"`, err)
	}
	return err
}

// addGap appends a missing value, which the file spells as given, if the options allow that.
func (t *table) addGap(cell string) error {
	if !t.opts.allowsGaps() {
		return gapError{cell}
	}
	t.hasGaps = true
	t.add(math.NaN(), "")
	return nil
}

func (t *table) isGap(row, field int) bool { return math.IsNaN(t.values[t.index(row, field)]) }

// mendGaps fills what it may and can, and leaves out the points that still have a gap: no value is
// made up before the first one of a channel, nor a line drawn after its last one, nor a date invented.
func (t *table) mendGaps() error {
	if !t.hasGaps && t.unlabelled == 0 {
		return nil
	}
	total, filled, kept := t.rowCount()+t.unlabelled, 0, 0
	for i := 0; i < len(t.spans) && !t.meter.Stopped(); i++ {
		path := &t.spans[i]
		if t.opts.Missing != dropGaps {
			t.dropRows(path, t.placesPoints)
			count, err := t.fill(*path)
			if err != nil {
				return err
			}
			filled += count
		}
		t.dropRows(path, func(int) bool { return true })
		if path.length() == 0 {
			return fmt.Errorf("%s has no point without a gap, even with missing=%q", path.describe(), t.opts.Missing)
		}
		kept += path.length()
	}
	t.notes.Add("missing", func() string { return t.describeMending(filled, total-kept, total) })
	return nil
}

func (t *table) describeMending(filled, dropped, total int) string {
	leftOut := fmt.Sprintf("left out %d of %s", dropped, message.Plural(total, "point"))
	if t.opts.Missing == dropGaps {
		return fmt.Sprintf("missing=%q %s", t.opts.Missing, leftOut)
	}
	text := fmt.Sprintf("missing=%q filled in %s", t.opts.Missing, message.Plural(filled, "value"))
	if dropped > 0 {
		text += ", and " + leftOut + ", whose gaps could not be filled"
	}
	return text
}

// placesPoints reports whether a field says where a point belongs, so that it cannot be filled in.
func (t *table) placesPoints(field int) bool {
	return t.fields[field].isDate || slices.Contains(t.sortFields, field) || field == t.clockField
}

// dropRows removes from a path the rows with a gap in a field that matters.
func (t *table) dropRows(path *span, matters func(field int) bool) {
	end := path.from
	for row := path.from; row < path.to && !t.meter.Stopped(); row++ {
		if !t.hasGapIn(row, matters) {
			t.copyFrom(&t.cells, t.index(end, 0), t.index(row, 0), len(t.fields))
			end++
		}
	}
	path.to = end
}

func (t *table) hasGapIn(row int, matters func(field int) bool) bool {
	for field := range t.fields {
		if t.isGap(row, field) && matters(field) {
			return true
		}
	}
	return false
}

// fill returns the number of gaps that it filled.
func (t *table) fill(path span) (int, error) {
	count := 0
	for channel := range t.dim {
		for before, after := range t.runsOfGaps(path, channel) {
			isBridged := t.opts.Missing == bridgeGaps
			if isBridged && after == path.to {
				break
			}
			isTimed := isBridged && t.clockMoves(before, after)
			for gap := before + 1; gap < after && !t.meter.Stopped(); gap++ {
				count++
				if !isBridged {
					t.copyFrom(&t.cells, t.index(gap, channel), t.index(before, channel), 1)
					continue
				}
				share, err := t.shareOfWay(path, before, gap, after, isTimed)
				if err != nil {
					return 0, err
				}
				t.interpolate(channel, before, gap, after, share)
			}
		}
	}
	return count, nil
}

// runsOfGaps yields the rows before and after each run of gaps that follows a value. The second may be the end of the path.
func (t *table) runsOfGaps(path span, channel int) iter.Seq2[int, int] {
	return func(yield func(before, after int) bool) {
		before := path.from - 1
		for row := path.from; row <= path.to && !t.meter.Stopped(); row++ {
			if row < path.to && t.isGap(row, channel) {
				continue
			}
			if before >= path.from && row > before+1 && !yield(before, row) {
				return
			}
			before = row
		}
	}
}

// clockMoves reports whether there is a clock, and it moves at every step from one row to another.
func (t *table) clockMoves(from, to int) bool {
	if t.clockField == noColumn {
		return false
	}
	for row := from; row < to; row++ {
		if t.compareRows(row, row+1, t.clockField) == 0 {
			return false
		}
	}
	return t.compareRows(from, to, t.clockField) != 0
}

// shareOfWay returns how far a gap lies between two rows, from 0 to 1: by the clock if isTimed, or else by counting.
func (t *table) shareOfWay(path span, before, gap, after int, isTimed bool) (*big.Rat, error) {
	clock := t.clockField
	if clock != noColumn && t.compareRows(before, after, clock) != 0 && t.compareRows(before, gap, clock)*t.compareRows(gap, after, clock) < 0 {
		return nil, fmt.Errorf("%s has a gap, and its time is not between those of its neighbours; pass sort=%s",
			path.describePoint(gap), t.fields[clock].spelling)
	}
	if !isTimed {
		return big.NewRat(int64(gap-before), int64(after-before)), nil
	}
	start, share, whole := t.exactAt(before, clock), t.exactAt(gap, clock), t.exactAt(after, clock)
	return share.Quo(share.Sub(share, start), whole.Sub(whole, start)), nil
}

// interpolate sets the gap to x + share·(y − x), with one rounding.
func (t *table) interpolate(channel, before, gap, after int, share *big.Rat) {
	x, value := t.exactAt(before, channel), t.exactAt(after, channel)
	value.Sub(value, x).Mul(value, share).Add(value, x)
	t.setExact(t.index(gap, channel), value)
}

// skipUnlabelled counts a row whose label is missing, if the options allow leaving it out.
func (t *table) skipUnlabelled(label string) error {
	if !t.opts.allowsGaps() {
		return gapError{label}
	}
	t.unlabelled++
	return nil
}
