package datafile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/sheet"
)

// Column picks a column by name or, when Name is empty, by position from 1.
// An exact match of the name wins; otherwise case, padding and quotes are
// ignored. A name that fits several columns is an error.
type Column struct {
	Name  string
	Index int
}

// What [Options.Missing] does about a gap.
const (
	refuseGaps   = "error"
	dropGaps     = "drop"
	repeatInGaps = "previous"
	bridgeGaps   = "linear"
)

// Options steers [Read]. What is nil or empty is detected from the file.
type Options struct {
	// Columns lists the channels in order. The default is all columns but By.
	Columns []Column
	// By gives one path for each distinct value of a column, in order of first
	// appearance. The rows of different paths may interleave.
	By *Column
	// Sort puts the points of each path in ascending order of a column. Each further one orders the rows that are equal so far.
	Sort []Column
	// Missing is "error", "drop", "previous" or "linear". The default is the first.
	Missing string
	// Rows says that each row is a series: a path of a table, or a channel in an array of three axes.
	Rows *bool
	// OnePath makes the series of a table the channels of one path, and their labels its names.
	OnePath bool
	// Labels asks for the file's own [Series.Label]. Under Rows, that is the first column.
	Labels bool
	// Name picks an array of a .npz file.
	Name string
	// Exact also fills [Series.Text].
	Exact bool

	// Header is the number of rows that hold names.
	Header *int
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
}

func (o Options) validate() error {
	switch {
	case o.Skip != nil && *o.Skip < 0:
		return fmt.Errorf("skip=%d is negative; it counts the lines above the header or data", *o.Skip)
	case o.Header != nil && (*o.Header < 0 || *o.Header > sheet.MaxHeaderRows):
		return fmt.Errorf("header=%d is out of range; a header has at most %d rows", *o.Header, sheet.MaxHeaderRows)
	case !slices.Contains([]string{"", ".", ","}, o.Decimal):
		return fmt.Errorf(`decimal=%s is not a decimal mark; use decimal="." or decimal=","`, message.Quote(o.Decimal))
	case o.Dates != "" && !slices.Contains(notation.Orders(), o.Dates):
		return fmt.Errorf(`dates=%s is not an order; use dates="dmy", dates="mdy" or dates="ymd"`, message.Quote(o.Dates))
	case !slices.Contains([]string{"", refuseGaps, dropGaps, repeatInGaps, bridgeGaps}, o.Missing):
		return fmt.Errorf(`missing=%s is unknown; it can be "error", "drop", "previous" or "linear"`, message.Quote(o.Missing))
	case o.Delimiter != "" && sheet.ParseDelimiter(o.Delimiter) == 0:
		return fmt.Errorf(`delimiter=%s cannot separate cells; use one character such as ",", ";", "\t" or " "`, message.Quote(o.Delimiter))
	case o.hasSeriesInRows() && (o.By != nil || len(o.Sort) > 0):
		return errors.New("by= and sort= work on rows that are points, so they do not go with rows=true")
	}
	return nil
}

func (o Options) hasSeriesInRows() bool { return o.Rows != nil && *o.Rows }

func (o Options) allowsGaps() bool { return o.Missing != "" && o.Missing != refuseGaps }

// describesSheet reports whether there is an option that only delimited text has a use for.
func (o Options) describesSheet() bool {
	return o.Header != nil && *o.Header > 0 || o.Skip != nil && *o.Skip > 0 || o.Delimiter != "" || o.Decimal != ""
}

// labelColumn returns the column that tells the paths of a table apart, or nil.
func (o Options) labelColumn() *Column {
	if o.hasSeriesInRows() && o.Labels {
		return &Column{Index: 1}
	}
	return o.By
}

// forSheet returns what bears on the structure of delimited text.
func (o Options) forSheet() sheet.Options {
	result := sheet.Options{
		Header:       o.Header,
		Skip:         o.Skip,
		Delimiter:    sheet.ParseDelimiter(o.Delimiter),
		DecimalComma: o.Decimal == ",",
		Ragged:       o.hasSeriesInRows(),
	}
	addName := func(column *Column) {
		if column != nil && column.Name != "" {
			result.Names = append(result.Names, column.Name)
		}
	}
	for _, column := range o.Columns {
		addName(&column)
		result.Positions = append(result.Positions, column.Index)
	}
	addName(o.By)
	for _, column := range o.Sort {
		addName(&column)
	}
	if label := o.labelColumn(); label != nil {
		result.LabelPosition = label.Index
	}
	return result
}
