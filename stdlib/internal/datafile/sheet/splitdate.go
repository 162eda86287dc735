package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// splitsFalseDates reports whether a delimiter divides rows that only pass for one date each. In
// 2024-01-02 09:30:00,950 the last cell passes for a fraction of a second, and in Jan-24,75 for a year.
// The delimiter must divide most such rows alike, and the header too if there is one.
func splitsFalseDates(delimiter rune, sample []sampleRow) bool {
	isWholeDate := func(r sampleRow) bool { return notation.IsDate(notation.Trim(r.Raw)) }
	if !slices.ContainsFunc(sample, isWholeDate) {
		return false
	}
	top := slices.IndexFunc(sample, func(r sampleRow) bool { return r.hasValue() || isWholeDate(r) })
	hasHeader, data := top > 0, sample[top:]
	width := len(sample[max(top-1, 0)].Cells)
	if width == 1 {
		return false
	}
	alike := 0
	for _, r := range data {
		switch {
		case len(r.Cells) != width:
		case !isWholeDate(r):
			alike++
		case delimiter == Whitespace && !endsInStrayNumber(r):
			return false
		case delimiter == ',' && !hasHeader && hasCommaOfDate(r):
			return false
		default:
			alike++
		}
	}
	return 2*alike > len(data)
}

// endsInStrayNumber tells 15-Jan 2039 and Jan 48.5 from dates with spaces of their
// own, such as 15 Jan 2039, 2024-01-02 09:30 and 2024-01-02T09:30 +0100.
func endsInStrayNumber(r sampleRow) bool {
	last := r.Cells[len(r.Cells)-1]
	if !notation.IsNumber(last) || notation.LeadingDigits(last) == 0 {
		return false
	}
	return strings.ContainsAny(r.Raw, "-/:") || strings.Contains(last, ".") && notation.IsName(r.Cells[0])
}

// hasCommaOfDate recognises January 31, 2024 and 1/31/24, 9:30, and a fraction
// of a second with a leading zero, which a number of its own would not have.
func hasCommaOfDate(r sampleRow) bool {
	last := r.Cells[len(r.Cells)-1]
	switch {
	case !notation.IsNumber(last):
		return true
	case r.isValue[0]:
		return notation.LeadingDigits(last) > 1 && last[0] == '0'
	}
	return strings.Contains(r.Cells[0], " ") && notation.IsRecentYear(notation.Atoi(last))
}

const digitsOfMillis = 3

// noteSplitFractions doubts a file without a header in which every row could be a time with milliseconds or finer.
func noteSplitFractions(sample []sampleRow, notes *message.Notebook) {
	for _, r := range sample {
		if len(r.Cells) != 2 || !r.isValue[0] || len(r.Cells[1])%digitsOfMillis != 0 || !notation.IsDate(notation.Trim(r.Raw)) {
			return
		}
	}
	notes.Add("fraction", func() string {
		return fmt.Sprintf(`row %d (%s) was read as two cells; pass decimal="," if it ends in a fraction of a second, or delimiter="," if not`,
			sample[0].Line, message.Quote(sample[0].Raw))
	})
}

// noteUnevenFractions doubts a single column of times if the digits after their commas are not
// all milliseconds, or all finer. They may be a column of their own, under a title.
func noteUnevenFractions(sample []sampleRow, notes *message.Notebook) {
	usual := 0
	for _, r := range sample {
		line := notation.Trim(r.Raw)
		time, fraction, _ := strings.Cut(line, ",")
		digits := notation.LeadingDigits(fraction)
		if digits == 0 || digits < len(fraction) || !strings.Contains(time, ":") || !notation.IsDate(line) {
			continue
		}
		usual = cmp.Or(usual, digits)
		if digits != usual || digits%digitsOfMillis != 0 {
			notes.Add("fraction", func() string {
				return fmt.Sprintf(`row %d (%s) was read as one time; pass delimiter="," if it is two cells, or decimal="," if not`,
					r.Line, message.Quote(r.Raw))
			})
			return
		}
	}
}
