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
	if list, ok := v.(eval.List); ok && list.Len() > 0 && list.At(0).Type() != "number" {
		return values.ListOf(values.Any)(v)
	}
	return []eval.Value{v}, nil
}

func asStyle(v eval.Value) (string, error) {
	style, err := eval.AsString(v)
	if err == nil && !slices.Contains([]string{"line", "dashed", "points", "both"}, style) {
		err = fmt.Errorf(`expected "line", "dashed", "points" or "both", not %q`, style)
	}
	return style, err
}

// perSeries reads an option that has one entry for each series, or one for all, or is absent.
func perSeries[T any](c *eval.Call, name string, count int, read func(eval.Value) ([]T, error), fallback func(int) T) []T {
	entries := eval.Arg(c, name, read)
	switch {
	case !c.Given(name) || c.Err() != nil:
		entries = make([]T, count)
		for k := range entries {
			entries[k] = fallback(k)
		}
	case len(entries) == 1 && name != "labels":
		entries = slices.Repeat(entries, count)
	case len(entries) != count:
		c.Meter().Fail(fmt.Errorf("%s has %d entries for %d series", name, len(entries), count))
	}
	return entries
}

func pointsOf(c *eval.Call, x, y eval.Value) (plotter.XYs, error) {
	if _, err := eval.AsFunction(y); err == nil {
		at, err := values.ListOf(values.Any)(x)
		if err != nil {
			return nil, err
		}
		f := y
		if y, err = values.MapList(c, at, func(v eval.Value) (eval.Value, error) { return c.Apply(f, v) }); err != nil {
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
		if thumbs = nil; style == "dashed" {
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

func (l library) lines(c *eval.Call) (eval.Value, error) {
	p, ys := newPlot(c), eval.Arg(c, "y", asSeries)
	xs := perSeries(c, "x", len(ys), asSeries, func(int) eval.Value { return nil })
	labels := perSeries(c, "labels", len(ys), values.OneOrMany(asLabel), func(int) string { return "" })
	styles := perSeries(c, "styles", len(ys), values.OneOrMany(asStyle), func(int) string { return "line" })
	colors := perSeries(c, "colors", len(ys), values.OneOrMany(values.AtLeast(1)), func(k int) int { return k + 1 })
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 0xE4}, color.Gray{Y: 0xE4}
	p.Add(grid)
	legend, legendWidth, marks := plot.NewLegend(), vg.Length(0), 0
	legend.Top, legend.Left, legend.TextStyle.Font.Size, legend.Padding = true, true, 10, vg.Points(2)
	for k := 0; k < len(ys) && c.Err() == nil; k++ {
		points, err := pointsOf(c, xs[k], ys[k])
		if marks += len(points); err == nil && marks > maxMarks {
			err = fmt.Errorf("a plot has a limit of %d points", maxMarks)
		}
		if err != nil {
			return nil, fmt.Errorf("series %d: %w", k+1, err)
		}
		if thumbs := addSeries(p, points, styles[k], seriesColor(colors[k]-1)); labels[k] != "" {
			legend.Add(labels[k], thumbs...)
			legendWidth = min(width/2, max(legendWidth, legend.TextStyle.Width(labels[k])+legend.ThumbnailWidth+2*margin))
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
