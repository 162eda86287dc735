package plot

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// cells draws coloured rectangles between edges.
type cells struct {
	xs, ys []float64
	color  func(row, column int) color.Color
}

func (g cells) DataRange() (xmin, xmax, ymin, ymax float64) {
	return g.xs[0], g.xs[len(g.xs)-1], g.ys[0], g.ys[len(g.ys)-1]
}

func (g cells) Plot(c draw.Canvas, p *plot.Plot) {
	const overlap = 0.4 // points, which hides the seams that smoothing leaves
	x, y := p.Transforms(&c)
	for row := range len(g.ys) - 1 {
		for column := range len(g.xs) - 1 {
			c.SetColor(g.color(row, column))
			c.Fill(vg.Rectangle{Min: vg.Point{X: x(g.xs[column]), Y: y(g.ys[row])},
				Max: vg.Point{X: x(g.xs[column+1]) + overlap, Y: y(g.ys[row+1]) + overlap}}.Path())
		}
	}
}

// categories sets an axis to n labelled cells, and returns their edges.
func categories(c *eval.Call, axis *plot.Axis, option string, n int) (edges []float64) {
	labels := eval.Arg(c, option, values.ListOf(labelIn(c)))
	if c.Given(option) && len(labels) != n {
		c.Meter().Fail(fmt.Errorf("%s has %d labels for %d cells", option, len(labels), n))
	}
	const maxLabels = 16
	var ticks plot.ConstantTicks
	for k := 0; k < n && c.Err() == nil; k += 1 + n/maxLabels {
		tick := plot.Tick{Value: float64(k) + 0.5, Label: fmt.Sprint(k + 1)}
		if labels != nil {
			tick.Label = labels[k]
		}
		ticks = append(ticks, tick)
	}
	axis.Tick.Marker, axis.Padding = ticks, 0
	for k := range n + 1 {
		edges = append(edges, float64(k))
	}
	return edges
}

// matrixArg reads the argument rows.
func matrixArg(c *eval.Call) ([][]float64, error) {
	rows := eval.Arg(c, "rows", values.ListOf(values.ListOf(values.FloatIn(c))))
	isRagged := slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != len(rows[0]) })
	if len(rows) == 0 || len(rows[0]) == 0 || isRagged {
		return nil, errors.New("rows must be lists of numbers, all of one length")
	}
	size := len(rows) * len(rows[0])
	if size > maxMarks {
		return nil, fmt.Errorf("a heat map has a limit of %d cells", maxMarks)
	}
	return rows, reserveMarks(c, size)
}

// shading returns the colour of a value, by its place on the axis of the colour bar.
func shading(axis *plot.Axis) func(float64) color.Color {
	const darkest, span = 0.08, 0.85 // short of black and of white
	shades := moreland.ExtendedBlackBody()
	shades.SetMax(1)
	return func(x float64) color.Color {
		place := min(max(axis.Norm(x), 0), 1)
		ink, _ := shades.At(darkest + span*place) // that is within the range
		return ink
	}
}

// bandEdges cuts the axis of the colour bar into bands that look equally high.
func bandEdges(axis *plot.Axis, isLog bool) []float64 {
	const bands = 128
	edges := make([]float64, bands+1)
	for k := range edges {
		if isLog {
			edges[k] = axis.Min * math.Pow(axis.Max/axis.Min, float64(k)/bands)
		} else {
			edges[k] = axis.Min + (axis.Max-axis.Min)*float64(k)/bands
		}
	}
	return edges
}

func (l library) heatmap(c *eval.Call) (eval.Value, error) {
	rows, err := matrixArg(c)
	if err != nil {
		return nil, err
	}
	p := newPlot(c)
	bar := plot.New()
	bar.HideX()
	all := slices.Concat(rows...)
	bar.Y.Min, bar.Y.Max = slices.Min(all), slices.Max(all)
	bar.Y.Padding = 0
	setScale(c, &bar.Y, "log")
	shade := shading(&bar.Y)
	p.Add(cells{
		xs:    categories(c, &p.X, "x", len(rows[0])),
		ys:    categories(c, &p.Y, "y", len(rows)),
		color: func(row, column int) color.Color { return shade(rows[row][column]) },
	})
	if err := c.Err(); err != nil {
		return nil, err
	}
	levels := bandEdges(&bar.Y, eval.Arg(c, "log", eval.AsBool))
	bar.Add(cells{[]float64{0, 1}, levels, func(row, _ int) color.Color { return shade(levels[row]) }})
	return l.save(c, func(page draw.Canvas) {
		const barWidth = 2.3 * vg.Centimeter
		main := draw.Crop(page, 0, -barWidth, 0, 0)
		area := p.DataCanvas(main)
		p.Draw(main)
		bar.Draw(draw.Crop(page, page.Size().X-barWidth+margin, 0, area.Min.Y-page.Min.Y, area.Max.Y-page.Max.Y))
	})
}
