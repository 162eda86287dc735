package format

import (
	"io"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// WriteLaTeX writes a tensor, table, path or record as a tabular, and any other value for math mode.
func WriteLaTeX(w io.Writer, v eval.Value) error {
	o := newOutput(w)
	if isTabular(v) {
		o.tabular(gridOf(v))
	} else {
		o.math(v)
	}
	return o.finish()
}

func isTabular(v eval.Value) bool {
	switch v := v.(type) {
	case eval.Tensor, eval.Record, values.Table, values.Path:
		return true
	case eval.List:
		return v.Len() > 0 && isTabular(v.At(0))
	}
	return false
}

// escape keeps a user's text from being read as commands.
func escape(text string) string {
	return strings.NewReplacer(`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
		"[", "{[}", "]", "{]}", "*", "{*}", "\n", " ", "\r", " ").Replace(text)
}

func (o *output) math(v eval.Value) {
	switch v := v.(type) {
	case eval.Number:
		o.put(v.LaTeX())
	case label:
		o.put(v.latex)
	case eval.Poly:
		p, _ := eval.AsPoly(v)
		o.fail(p.WriteLaTeX(o))
	case eval.List:
		o.put(`\left[`)
		each(o, `,\ `, upTo(v.Len()), func(i int) { o.math(v.At(i)) })
		o.put(`\right]`)
	default:
		o.put(`\textrm{`, escape(v.String()), "}")
	}
}

func (o *output) tabular(g grid) {
	width := len(g.header)
	for row := range g.rows {
		width = max(width, len(row))
		if g.header != nil {
			break
		}
	}
	row := func(cells []eval.Value) {
		each(o, " & ", slices.Values(cells), func(cell eval.Value) {
			if text, ok := cell.(eval.String); ok {
				o.put(escape(string(text)))
				return
			}
			o.put("$")
			o.math(cell)
			o.put("$")
		})
		o.put(" \\\\\n")
	}
	o.put(`\begin{tabular}{l`, strings.Repeat("r", max(0, width-1)), "}\n\\hline\n")
	if g.header != nil {
		row(g.header)
		o.put("\\hline\n")
	}
	each(o, "", g.rows, row)
	o.put("\\hline\n\\end{tabular}")
}
