package format

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// WriteCSV writes v as delimited text, within the limits of ctx.
func WriteCSV(ctx context.Context, w io.Writer, v eval.Value, delimiter rune) error {
	return writeWith(ctx, w, func(o *output) {
		out := csv.NewWriter(o)
		out.Comma = delimiter
		g := gridOf(o.meter, v)
		if g.header != nil {
			writeCSVRow(o.meter, out, g.header)
		}
		for row := range g.rows {
			writeCSVRow(o.meter, out, row)
			if o.meter.Stopped() {
				return
			}
		}
		out.Flush() // o keeps any error
	})
}

func writeCSVRow(m *budget.Meter, out *csv.Writer, row []eval.Value) {
	defer m.ReleaseTo(m.Held())
	cells := make([]string, len(row))
	for i, cell := range row {
		cells[i] = csvCell(m, cell)
		if m.Stopped() {
			return
		}
	}
	m.Fail(out.Write(cells))
}

func csvCell(m *budget.Meter, v eval.Value) string {
	switch v := v.(type) {
	case eval.Number: // the common case, whose text the limit on digits keeps short
		text := v.String()
		m.Reserve("this row", float64(len(text)))
		return text
	case eval.String:
		if looksLikeFormula(string(v)) && m.Reserve("this row", float64(len(v))) {
			return "'" + string(v)
		}
	}
	return values.Text(m, v)
}

// looksLikeFormula reports whether a spreadsheet would run the text. A signed number is harmless.
func looksLikeFormula(text string) bool {
	trimmed := strings.TrimLeft(text, " ")
	if trimmed == "" || !strings.Contains("=+-@\t\r", trimmed[:1]) {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil
}
