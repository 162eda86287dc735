package datafile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// labelReader assigns rows to paths by the text of one cell.
type labelReader struct {
	points *points
	notes  *notebook
	// byLikeness finds an earlier label that differs only in spelling.
	byLikeness map[string]string
}

func (l *labelReader) path(label string, line int) (int, error) {
	if label == "" {
		return 0, errEmptyCell
	}
	path, isNew := l.points.assign(label)
	if !isNew {
		return path, nil
	}
	// NA and None are left alone: they are also a country and a treatment.
	if strings.EqualFold(label, "nan") || label[0] == '#' && isMissing(label) {
		return 0, fmt.Errorf("%s does not say to which path the row belongs", quote(label))
	}
	// Labels that differ only in undecodable bytes would merge.
	if strings.ContainsRune(label, utf8.RuneError) {
		return 0, errors.New(quote(label) + " holds a character that could not be decoded; pass the file's encoding=")
	}
	likeness := foldName(label)
	if value, err := strconv.ParseFloat(label, 64); err == nil && len(label) < 16 {
		likeness = strconv.FormatFloat(value, 'g', -1, 64)
	}
	if earlier, found := l.byLikeness[likeness]; found {
		l.notes.add("labels", func() string {
			return fmt.Sprintf("row %d: %s and %s are spelled differently, so they are two paths", line, quote(earlier), quote(label))
		})
	}
	l.byLikeness[likeness] = label
	return path, nil
}
