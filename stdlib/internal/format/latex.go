package format

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// WriteLaTeX writes a value that has rows as a tabular, and any other value for math mode.
func WriteLaTeX(ctx context.Context, w io.Writer, v eval.Value) error {
	return writeWith(ctx, w, func(o *output) {
		l := latexWriter{o, latexEscaper{o, latexEscapes()}}
		if isTabular(v) {
			l.tabular(gridOf(o.meter, v))
		} else {
			l.math(v)
		}
	})
}

func isTabular(v eval.Value) bool {
	switch v := v.(type) {
	case eval.Typeset:
		return false
	case eval.Tabular, eval.Tensor, eval.Record:
		return true
	case eval.List:
		return v.Len() > 0 && isTabular(v.At(0))
	}
	return false
}

// latexEscapes keeps a user's text from being read as commands.
func latexEscapes() *strings.Replacer {
	return strings.NewReplacer(
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
		"[", "{[}", "]", "{]}", "*", "{*}", "\n", " ", "\r", " ")
}

// latexEscaper escapes what passes through it. Each escape replaces one byte, so text may be cut anywhere.
type latexEscaper struct {
	out     *output
	escapes *strings.Replacer
}

func (e latexEscaper) Write(p []byte) (int, error) {
	e.out.put(e.escapes.Replace(string(p)))
	return len(p), e.out.meter.Err()
}

type latexWriter struct {
	*output
	escaper latexEscaper
}

// text writes the printed form of v, for text mode.
func (l latexWriter) text(v eval.Value) { l.meter.Fail(eval.Write(l.meter.Context(), l.escaper, v)) }

func (l latexWriter) math(v eval.Value) {
	switch v := v.(type) {
	case eval.Typeset:
		l.meter.Fail(v.WriteLaTeX(l.output))
	case eval.Number:
		l.put(v.LaTeX())
	case eval.List:
		l.list(v)
	case values.Slice:
		l.list(v)
	case eval.Dict:
		l.put(`\left\{`)
		each(l.output, `,\ `, v.Cells(), func(pair []eval.Value) {
			l.math(pair[0])
			l.put(` \mapsto `)
			l.math(pair[1])
		})
		l.put(`\right\}`)
	default:
		l.put(`\textrm{`)
		l.text(v)
		l.put("}")
	}
}

func (l latexWriter) list(items eval.Sequence) {
	l.put(`\left[`)
	each(l.output, `,\ `, upTo(items.Len()), func(i int) { l.math(items.At(i)) })
	l.put(`\right]`)
}

func (l latexWriter) tabular(g grid) {
	l.put(`\begin{tabular}{l`, strings.Repeat("r", max(0, l.columnCount(g)-1)), "}\n\\hline\n")
	if g.header != nil {
		l.row(g.header)
		l.put("\\hline\n")
	}
	each(l.output, "", g.rows, l.row)
	l.put("\\hline\n\\end{tabular}")
}

// columnCount returns the length of the header or, without one, that of the longest row.
func (l latexWriter) columnCount(g grid) int {
	if g.header != nil {
		return len(g.header)
	}
	count := 0
	for row := range g.rows {
		if l.meter.Stopped() {
			break
		}
		count = max(count, len(row))
	}
	return count
}

func (l latexWriter) row(cells []eval.Value) {
	each(l.output, " & ", slices.Values(cells), l.cell)
	l.put(" \\\\\n")
}

func (l latexWriter) cell(v eval.Value) {
	if _, isString := v.(eval.String); isString {
		l.text(v)
		return
	}
	l.put("$")
	l.math(v)
	l.put("$")
}
