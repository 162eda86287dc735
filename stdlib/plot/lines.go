package plot

import (
	"errors"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// seriesColor cycles through the palette of Okabe and Ito, which colour-blind readers can tell apart.
func seriesColor(k int) color.Color {
	palette := [...]uint32{0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000}
	rgb := palette[k%len(palette)]
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xFF}
}

// asSeries takes one series, or a list of them.
func asSeries(v eval.Value) ([]eval.Value, error) {
	if list, ok := values.AsList(v); ok && list.Len() > 0 {
		if _, isNumber := list.At(0).(eval.Number); !isNumber {
			return values.ItemsOf(list), nil
		}
	}
	return []eval.Value{v}, nil
}

func asStyle(v eval.Value) (string, error) {
	style, err := eval.AsString(v)
	if err == nil && !slices.Contains([]string{"line", "dashed", "points", "both"}, style) {
		err = fmt.Errorf(`expected "line", "dashed", "points" or "both", not %.40q`, style)
	}
	return style, err
}

// onePerSeries reads an option that has an entry for each series. If it is absent, fallback gives them.
func onePerSeries[T any](c *eval.Call, name string, count int, read func(eval.Value) ([]T, error), fallback func(int) T) []T {
	entries := eval.Arg(c, name, read)
	if !c.Given(name) {
		for k := range count {
			entries = append(entries, fallback(k))
		}
	}
	if len(entries) != count {
		c.Meter().Fail(fmt.Errorf("%s has %d entries for %d series", name, len(entries), count))
	}
	return entries
}

// orOneForAll lets a single entry of an option serve that many series.
func orOneForAll[T any](count int, read func(eval.Value) ([]T, error)) func(eval.Value) ([]T, error) {
	return func(v eval.Value) ([]T, error) {
		entries, err := read(v)
		if len(entries) == 1 {
			entries = slices.Repeat(entries, count)
		}
		return entries, err
	}
}

// tabulate returns the list of the values of f at x.
func tabulate(c *eval.Call, f, x eval.Value) (eval.Value, error) {
	at, err := values.ItemsIn(c)(x)
	if err != nil {
		return nil, err
	}
	return values.MapList(c, at, func(v eval.Value) (eval.Value, error) { return c.Apply(f, v) })
}

// pointsOf pairs x with y, which is a list or a function.
func pointsOf(c *eval.Call, x, y eval.Value) (plotter.XYs, error) {
	if f, err := eval.AsFunction(y); err == nil {
		y, err = tabulate(c, f, x)
		if err != nil {
			return nil, err
		}
	}
	xs, errX := values.ListOf(values.FloatIn(c))(x)
	ys, errY := values.ListOf(values.FloatIn(c))(y)
	if err := errors.Join(errX, errY); err != nil {
		return nil, err
	}
	if len(xs) != len(ys) || len(xs) == 0 {
		return nil, fmt.Errorf("x has %d numbers and y has %d", len(xs), len(ys))
	}
	points := make(plotter.XYs, len(xs))
	for i := range points {
		points[i] = plotter.XY{X: xs[i], Y: ys[i]}
	}
	return points, nil
}

// addSeries draws in short pieces, between which a cancellation can take effect, and returns what the legend shows.
func addSeries(p *plot.Plot, points plotter.XYs, style string, ink color.Color) (thumbs []plot.Thumbnailer) {
	const piece = 500
	for start := 0; start == 0 || start < len(points)-1; start += piece {
		part := points[start:min(len(points), start+piece+1)]
		line := &plotter.Line{XYs: part, LineStyle: draw.LineStyle{Color: ink, Width: vg.Points(1.3)}}
		marks := &plotter.Scatter{XYs: part, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: vg.Points(2.2), Shape: draw.CircleGlyph{}}}
		thumbs = nil
		if style == "dashed" {
			line.Dashes = []vg.Length{vg.Points(5), vg.Points(3)}
		}
		if style != "points" {
			p.Add(line)
			thumbs = append(thumbs, line)
		}
		if style == "points" || style == "both" || len(points) == 1 {
			p.Add(marks)
			thumbs = append(thumbs, marks)
		}
	}
	return thumbs
}

// series is one curve as the arguments give it.
type series struct {
	x, y         eval.Value
	label, style string
	color        color.Color
}

func seriesArgs(c *eval.Call) ([]series, error) {
	ys := eval.Arg(c, "y", asSeries)
	n := len(ys)
	xs := onePerSeries(c, "x", n, orOneForAll(n, asSeries), func(int) eval.Value { return nil })
	labels := onePerSeries(c, "labels", n, values.OneOrMany(labelIn(c)), func(int) string { return "" })
	styles := onePerSeries(c, "styles", n, orOneForAll(n, values.OneOrMany(asStyle)), func(int) string { return "line" })
	colors := onePerSeries(c, "colors", n, orOneForAll(n, values.OneOrMany(values.AtLeast(1))), func(k int) int { return k + 1 })
	if err := c.Err(); err != nil {
		return nil, err
	}
	all := make([]series, n)
	for k := range all {
		all[k] = series{xs[k], ys[k], labels[k], styles[k], seriesColor(colors[k] - 1)}
	}
	return all, nil
}

func newGrid() *plotter.Grid {
	lightGray := color.Gray{Y: 0xE4}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = lightGray, lightGray
	return grid
}

func newLegend() plot.Legend {
	legend := plot.NewLegend()
	legend.Top, legend.Left = true, true
	legend.TextStyle.Font.Size = vg.Points(10)
	legend.Padding = vg.Points(2)
	return legend
}

func (l library) lines(c *eval.Call) (eval.Value, error) {
	p := newPlot(c)
	p.Add(newGrid())
	all, err := seriesArgs(c)
	if err != nil {
		return nil, err
	}
	legend := newLegend()
	var legendWidth vg.Length
	marks := 0
	for k, s := range all {
		points, err := pointsOf(c, s.x, s.y)
		marks += len(points)
		if err == nil && marks > maxMarks {
			err = fmt.Errorf("a plot has a limit of %d points", maxMarks)
		}
		if err != nil {
			return nil, fmt.Errorf("series %d: %w", k+1, err)
		}
		thumbs := addSeries(p, points, s.style, s.color)
		layers := len(thumbs) // a line, dots, or both
		if err := reserveMarks(c, layers*len(points)); err != nil {
			return nil, err
		}
		if s.label != "" {
			legend.Add(s.label, thumbs...)
			entryWidth := legend.TextStyle.Width(s.label) + legend.ThumbnailWidth + 2*margin
			legendWidth = min(width/2, max(legendWidth, entryWidth))
		}
	}
	setScale(c, &p.X, "logx")
	setScale(c, &p.Y, "logy")
	if err := c.Err(); err != nil {
		return nil, err
	}
	// The legend stands beside the axes, where it can hide no data.
	return l.save(c, func(page draw.Canvas) {
		drawWithLabels(p, draw.Crop(page, 0, -legendWidth, 0, 0))
		legend.Draw(draw.Crop(page, page.Size().X-legendWidth+margin, 0, 0, -3*margin))
	})
}
