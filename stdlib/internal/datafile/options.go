package datafile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Column picks a column by name or, when Name is empty, by position from 1.
// An exact match of the name wins; otherwise case, padding and quotes are
// ignored. A name that fits several columns is an error.
type Column struct {
	Name  string
	Index int
}

// Options steers [Read]. What is nil or empty is detected from the file.
type Options struct {
	// Columns lists the channels in order. The default is all columns but By.
	Columns []Column
	// By gives one path for each distinct value of a column, in order of first
	// appearance. The rows of different paths may interleave.
	By *Column
	// Header says whether the first row holds names.
	Header *bool
	// Skip is the number of lines above the header or, without one, the data.
	Skip *int
	// Delimiter is one character. A space stands for any run of spaces and tabs.
	Delimiter string
	// Decimal is the decimal mark, "." or ",".
	Decimal string
	// Encoding names the character encoding. A byte-order mark overrides it.
	Encoding string
	// Dates is the order of the parts of a date: "dmy", "mdy" or "ymd".
	Dates string
	// Exact also fills [Series.Text].
	Exact bool
}

func (o Options) validate() error {
	switch {
	case o.Skip != nil && *o.Skip < 0:
		return fmt.Errorf("skip=%d is negative; it counts the lines above the header or data", *o.Skip)
	case !slices.Contains([]string{"", ".", ","}, o.Decimal):
		return fmt.Errorf(`decimal=%s is not a decimal mark; use decimal="." or decimal=","`, quote(o.Decimal))
	case !slices.Contains([]string{"", dayFirst, monthFirst, yearFirst}, o.Dates):
		return fmt.Errorf(`dates=%s is not an order; use dates="dmy", dates="mdy" or dates="ymd"`, quote(o.Dates))
	case o.Delimiter != "" && o.delimiter() == 0:
		return fmt.Errorf(`delimiter=%s cannot separate cells; use one character such as ",", ";", "\t" or " "`, quote(o.Delimiter))
	}
	return nil
}

// delimiter returns the chosen delimiter, or 0 if there is no valid one.
func (o Options) delimiter() rune {
	if o.Delimiter == `\t` || o.Delimiter == "tab" {
		return '\t'
	}
	r, size := utf8.DecodeRuneInString(o.Delimiter)
	if size != len(o.Delimiter) || r == utf8.RuneError || unicode.IsLetter(r) || unicode.IsDigit(r) ||
		strings.ContainsRune("\"\r\n.+-", r) {
		return 0
	}
	return r
}

// validateForNPY refuses the options that an array would silently ignore.
func (o Options) validateForNPY() error {
	if o.Header != nil && *o.Header || o.Skip != nil && *o.Skip > 0 || o.Delimiter+o.Decimal+o.Encoding+o.Dates != "" {
		return errors.New("header=, skip=, delimiter=, decimal=, encoding= and dates= apply to text, and this is a .npy file")
	}
	return nil
}

// wantedNames returns the names by which the options pick columns.
func (o Options) wantedNames() []string {
	var names []string
	for _, column := range o.Columns {
		if column.Name != "" {
			names = append(names, column.Name)
		}
	}
	if o.By != nil && o.By.Name != "" {
		names = append(names, o.By.Name)
	}
	return names
}
