package plot

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sigcalc/sigcalc/eval"
)

// setScale makes an axis logarithmic if the option says so, and gives a flat range some width.
func setScale(c *eval.Call, axis *plot.Axis, option string) {
	isLog := eval.Arg(c, option, eval.AsBool)
	switch size := max(math.Abs(axis.Min), math.Abs(axis.Max)); {
	case c.Err() != nil:
		return
	case isLog && axis.Min <= 0:
		c.Meter().Fail(fmt.Errorf("%s=true needs values above 0, but one is %g", option, axis.Min))
	case size > 1e150 || size > 0 && size < 1e-150 || isLog && axis.Min < 1e-150:
		c.Meter().Fail(fmt.Errorf("an axis from %g to %g is too extreme to draw: rescale the values", axis.Min, axis.Max))
	case size == 0:
		axis.Min, axis.Max = -1, 1
	case axis.Max-axis.Min < 1e-12*size:
		axis.Min, axis.Max = axis.Min-size/2, axis.Max+size/2
	}
	if axis.Tick.Marker = plot.TickerFunc(linearTicks); isLog {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	}
}

// drawWithLabels places the labels of the axes itself. On a logarithmic axis the
// library takes a label to lie near one end, and shrinks the figure to make room.
func drawWithLabels(p *plot.Plot, page draw.Canvas) {
	x, y := p.X.Label, p.Y.Label
	p.X.Label.Text, p.Y.Label.Text = "", ""
	inner := draw.Crop(page, 1.4*y.TextStyle.Height(y.Text), 0, 1.4*x.TextStyle.Height(x.Text), 0)
	p.Draw(inner)
	centre := p.DataCanvas(inner)
	x.TextStyle.YAlign, y.TextStyle.YAlign, y.TextStyle.Rotation = draw.YBottom, draw.YTop, math.Pi/2
	page.FillText(x.TextStyle, vg.Point{X: centre.Center().X, Y: page.Min.Y}, x.Text)
	page.FillText(y.TextStyle, vg.Point{X: page.Min.X, Y: centre.Center().Y}, y.Text)
}

func tickLabel(x float64) string { return strconv.FormatFloat(x, 'g', 13, 64) }

// linearTicks puts about six labels at multiples of 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/8)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 8 {
			step *= factor
		}
	}
	for k := math.Ceil(low/step - 1e-9); k <= high/step+1e-9; k++ {
		ticks = append(ticks, plot.Tick{Value: min(max(k*step, low), high), Label: tickLabel(k*step + 0)})
	}
	return ticks
}

// logTicks labels powers of ten, and over a short range also 2 and 5 times them.
func logTicks(low, high float64) (ticks []plot.Tick) {
	decades := math.Log10(high / low)
	if decades < 0.7 {
		return linearTicks(low, high)
	}
	stride := 1 + int(decades/9)
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for digit := 1; digit <= 9 && (digit == 1 || stride == 1); digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(exponent)}
			if digit == 1 && exponent%stride == 0 || decades < 2 && (digit == 2 || digit == 5) {
				tick.Label = fmt.Sprintf("%.6g", tick.Value)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
