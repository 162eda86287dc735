package format

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/eval"
)

// WriteCSV writes v as delimited text.
func WriteCSV(w io.Writer, v eval.Value, delimiter rune) error {
	out, g := csv.NewWriter(w), gridOf(v)
	out.Comma = delimiter
	write := func(row []eval.Value) error {
		cells := make([]string, len(row))
		for i, cell := range row {
			// A spreadsheet would run text that starts like a formula.
			if cells[i] = cell.String(); cell.Type() == "string" && strings.IndexAny(strings.TrimLeft(cells[i], " "), "=+-@\t\r") == 0 {
				if _, err := strconv.ParseFloat(cells[i], 64); err != nil {
					cells[i] = "'" + cells[i]
				}
			}
		}
		return out.Write(cells)
	}
	if g.header != nil {
		if err := write(g.header); err != nil {
			return err
		}
	}
	for row := range g.rows {
		if err := write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
