package format

import (
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// notebookTable writes a value that has rows as an array. It takes the place of the
// printed form, so a tensor keeps its heading and a record has a row for each field.
func (l latexWriter) notebookTable(v eval.Value) {
	switch v := v.(type) {
	case eval.Tensor:
		l.put(`\begin{array}{l}`)
		l.textInMath(l.heading(v))
		l.put(" \\\\\n")
		l.grid("array", tensorGrid(v))
		l.put(`\end{array}`)
	case eval.Record:
		l.put("\\begin{array}{ll}\n")
		each(l.output, "", slices.Values(v.Fields()), func(f eval.Field) {
			l.row([]eval.Value{eval.String(f.Name), f.Value})
		})
		l.put(`\end{array}`)
	default:
		l.grid("array", gridOf(l.meter, v))
	}
}

// heading returns the first line of a printed tensor, which names its coordinates, method and error.
func (l latexWriter) heading(t eval.Tensor) eval.String {
	const longest = 400
	start, err := values.Excerpt(l.meter.Context(), t, longest)
	l.meter.Fail(err)
	heading, _, _ := strings.Cut(start, "\n")
	return eval.String(heading)
}

// matrix spells its columns out, since not every notebook knows *{n}{c}.
func (l latexWriter) matrix(a values.Array) {
	l.put(`\left(\begin{array}{`, strings.Repeat("c", max(1, a.Shape.Columns)), "}")
	each(l.output, ` \\ `, gridOf(l.meter, a).rows, func(row []eval.Value) {
		each(l.output, " & ", slices.Values(row), l.math)
	})
	l.put(`\end{array}\right)`)
}
