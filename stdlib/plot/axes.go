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

const (
	// Beyond these sizes, the squares that the library takes leave the range of floats.
	largestValue, smallestValue = 1e150, 1e-150
	// flatRange is the width, relative to its values, below which a range counts as one point.
	flatRange = 1e-12
	// maxTicks bounds the steps between labels on one axis.
	maxTicks = 8
)

// setScale makes an axis logarithmic if the option says so, and gives a flat range some width.
func setScale(c *eval.Call, axis *plot.Axis, option string) {
	isLog := eval.Arg(c, option, eval.AsBool)
	size := max(math.Abs(axis.Min), math.Abs(axis.Max))
	switch {
	case c.Err() != nil:
		return
	case isLog && axis.Min <= 0:
		c.Meter().Fail(fmt.Errorf("%s=true needs values above 0, but one is %g", option, axis.Min))
	case size > largestValue, 0 < size && size < smallestValue, isLog && axis.Min < smallestValue:
		c.Meter().Fail(fmt.Errorf("an axis from %g to %g is too extreme to draw: rescale the values", axis.Min, axis.Max))
	case size == 0:
		axis.Min, axis.Max = -1, 1
	case axis.Max-axis.Min < flatRange*size:
		axis.Min, axis.Max = axis.Min-size/2, axis.Max+size/2
	}
	axis.Tick.Marker = plot.TickerFunc(linearTicks)
	if isLog {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	}
}

// drawWithLabels places the labels of the axes itself. On a logarithmic axis the
// library takes a label to lie near one end, and shrinks the figure to make room.
func drawWithLabels(p *plot.Plot, page draw.Canvas) {
	x, y := p.X.Label, p.Y.Label
	p.X.Label.Text, p.Y.Label.Text = "", ""
	const lineSpacing = 1.4
	inner := draw.Crop(page, lineSpacing*y.TextStyle.Height(y.Text), 0, lineSpacing*x.TextStyle.Height(x.Text), 0)
	p.Draw(inner)
	centre := p.DataCanvas(inner)
	x.TextStyle.YAlign = draw.YBottom
	y.TextStyle.YAlign = draw.YTop
	y.TextStyle.Rotation = math.Pi / 2
	page.FillText(x.TextStyle, vg.Point{X: centre.Center().X, Y: page.Min.Y}, x.Text)
	page.FillText(y.TextStyle, vg.Point{X: page.Min.X, Y: centre.Center().Y}, y.Text)
}

// tickLabel hides the rounding error in x, and adds 0 to turn −0 into 0.
func tickLabel(x float64) string {
	const digits = 13
	return strconv.FormatFloat(x+0, 'g', digits, 64)
}

// linearTicks puts about six labels at multiples of 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/maxTicks)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > maxTicks {
			step *= factor
		}
	}
	const slack = 1e-9 // keeps a tick that rounding puts just beyond an end
	for k := math.Ceil(low/step - slack); k <= high/step+slack; k++ {
		ticks = append(ticks, plot.Tick{Value: min(max(k*step, low), high), Label: tickLabel(k * step)})
	}
	return ticks
}

// logTicks labels powers of ten, and over a short range also 2 and 5 times them.
func logTicks(low, high float64) (ticks []plot.Tick) {
	const (
		nearlyLinear  = 0.7 // decades
		shortRange    = 2
		decadesPerRun = 9 // each further run of decades leaves more powers without a label
	)
	decades := math.Log10(high / low)
	if decades < nearlyLinear {
		return linearTicks(low, high)
	}
	stride := 1 + int(decades/decadesPerRun)
	lastDigit := 9
	if stride > 1 {
		lastDigit = 1
	}
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for digit := 1; digit <= lastDigit; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(exponent)}
			isLabelledPower := digit == 1 && exponent%stride == 0
			isLabelledMultiple := decades < shortRange && (digit == 2 || digit == 5)
			if isLabelledPower || isLabelledMultiple {
				tick.Label = fmt.Sprintf("%.6g", tick.Value)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
