package plot

import (
	"errors"
	"image/color"
	"io"
	"path/filepath"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/files"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// Files lets scripts write plots under dir, as stdlib.Files does for data.
func Files(dir string) eval.Option { return library{files.Within(dir)}.option() }

// AllFiles lets trusted scripts write plots anywhere.
func AllFiles() eval.Option { return library{files.Anywhere()}.option() }

type library struct{ files.Store }

func (l library) option() eval.Option {
	const labels = `title="", xlabel="", ylabel=""`
	return eval.Builtins(eval.Builtin{
		Name: "plot", Group: "Files", Strict: true, Func: l.lines,
		Params: `x, y, file, labels=, styles=, colors=, logx=false, logy=false, ` + labels,
		Help: "Draws y against x to an .svg, .png or .pdf file. y is a list of numbers or fn(x), or a list of those for several series; " +
			"x is one list for all, or one for each. For each series, labels gives its name in the legend, " +
			`styles "line", "dashed", "points" or "both", and colors a number, so that series can share one.`,
		Example: `plot(1..9, [fn(n) = 1/n, fn(n) = 1/n^2], "p.svg", labels=["slow", "fast"], logy=true)`,
	}, eval.Builtin{
		Name: "heatmap", Group: "Files", Strict: true, Func: l.heatmap,
		Params:  `rows, file, x=, y=, log=false, ` + labels,
		Help:    "Draws a matrix with a colour bar to an .svg, .png or .pdf file, the first row at the bottom. x and y label the columns and rows.",
		Example: `heatmap([[1, 2], [3, 4]], "h.svg", x=["a", "b"])`,
	})
}

const (
	width, height = 17 * vg.Centimeter, 11 * vg.Centimeter
	margin        = 3 * vg.Millimeter
	// maxMarks bounds the points or cells of one figure.
	maxMarks = 1_000_000
	// bytesPerMark is about the memory that a point or a cell takes on a canvas.
	bytesPerMark = 300
	// dotsPerInch is the resolution of a PNG file.
	dotsPerInch = 150
)

// labelIn returns the conversion of any value to one short line of text, without the characters that XML forbids.
func labelIn(c *eval.Call) func(eval.Value) (string, error) {
	const longest = 200
	blank := func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}
	return func(v eval.Value) (string, error) {
		text, err := values.Excerpt(c.Context(), v, longest)
		return strings.Map(blank, text), err
	}
}

// reserveMarks books the memory for drawing that many points or cells.
func reserveMarks(c *eval.Call, marks int) error {
	c.Meter().Reserve("this figure", bytesPerMark*float64(marks))
	return c.Err()
}

func newPlot(c *eval.Call) *plot.Plot {
	p := plot.New()
	p.Title.Text = eval.Arg(c, "title", labelIn(c))
	p.X.Label.Text = eval.Arg(c, "xlabel", labelIn(c))
	p.Y.Label.Text = eval.Arg(c, "ylabel", labelIn(c))
	p.Title.Padding = margin
	return p
}

// stoppable is a canvas that stops drawing when the meter does.
type stoppable struct {
	vg.CanvasSizer
	m *budget.Meter
}

func (s stoppable) Stroke(p vg.Path) {
	if !s.m.Stopped() {
		s.CanvasSizer.Stroke(p)
	}
}

func (s stoppable) Fill(p vg.Path) {
	if !s.m.Stopped() {
		s.CanvasSizer.Fill(p)
	}
}

// save draws a figure in the format that the file's name ends in.
func (l library) save(c *eval.Call, paint func(draw.Canvas)) (eval.Value, error) {
	name := eval.Arg(c, "file", eval.AsString)
	var canvas vg.CanvasWriterTo
	switch strings.ToLower(filepath.Ext(name)) {
	case ".svg":
		canvas = vgsvg.New(width, height)
	case ".png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	case ".pdf":
		canvas = outlinedPDF{vgpdf.New(width, height)}
	default:
		return nil, eval.Hint(errors.New("the name of the file must end in .svg, .png or .pdf"), `write file="figure.svg"`)
	}
	page := draw.New(stoppable{canvas, c.Meter()})
	page.SetColor(color.White)
	page.Fill(page.Path())
	paint(draw.Crop(page, margin, -margin, margin, -margin))
	if err := c.Err(); err != nil {
		return nil, err
	}
	return nil, l.Write(c.Context(), name, func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}
