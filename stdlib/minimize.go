package stdlib

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/control"
	"github.com/sigcalc/sigcalc/stdlib/internal/quadform"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// controlProblem is a cost with the words that its controls are made of.
type controlProblem struct {
	*eval.Call
	cost     eval.Value
	controls int
	basis    []poly
	form     control.Form
}

// minimizer is the builtin minimize, with the reader of its costs.
type minimizer struct {
	costs quadform.Reader
}

func (z minimizer) minimize(c *eval.Call) (eval.Value, error) {
	if isData(c.Value("X")) {
		return z.minimizeOnData(c)
	}
	x, o := eval.Arg(c, "X", processIn(c)), optionsArgs(c)
	o.Psi = true
	if err := c.Err(); err != nil {
		return nil, err
	}
	regular, rough := lettersFor(c.Split(), x.Dim())
	p, err := z.newControlProblem(c, slices.Concat(regular, rough), len(rough))
	if err != nil {
		return nil, err
	}
	s, err := p.form.Minimize(c.Context(), p.unknowns(), x, o)
	if err != nil {
		return nil, err
	}
	return p.record(s), c.Err()
}

// newControlProblem reads the cost, for controls in some letters of which some are rough.
func (z minimizer) newControlProblem(c *eval.Call, letters []algebra.Letter, rough int) (p controlProblem, err error) {
	p = controlProblem{Call: c, cost: eval.Arg(c, "cost", eval.AsFunction), controls: 1}
	level := eval.Arg(c, "level", values.AsLevel)
	if err := c.Err(); err != nil {
		return p, err
	}
	if f, ok := p.cost.(interface{ RequiredArguments() int }); ok {
		p.controls = max(1, f.RequiredArguments())
	}
	p.basis, err = p.basisOf(letters, level, p.wantsClasses(rough))
	if err != nil {
		return p, err
	}
	p.form, err = z.costs.Form(c, p.cost, p.basis, p.controls)
	return p, err
}

func (p controlProblem) unknowns() int { return p.controls * len(p.basis) }

// basisOf returns the words, or classes, in some letters.
func (p controlProblem) basisOf(letters []algebra.Letter, level algebra.Level, symmetric bool) ([]poly, error) {
	const bytesPerEntry = 500
	shape := algebra.Shape{Dim: int(slices.Max(letters)), Level: level, Symmetric: symmetric, Split: p.Split()}
	layout, err := algebra.NewLayout(p.Context(), shape)
	if err != nil {
		return nil, err
	}
	if !p.Meter().Fits("the matrix of this cost", bytesPerEntry*math.Pow(float64(p.controls)*float64(layout.Len()), 2)) {
		return nil, p.Err()
	}
	var basis []poly
	for _, w := range layout.WordsInOrder() {
		if !slices.ContainsFunc(w.Letters(), func(l algebra.Letter) bool { return !slices.Contains(letters, l) }) {
			basis = append(basis, p.monomial(w, symmetric))
		}
	}
	return basis, p.Err()
}

// monomial returns a word or its class.
func (p controlProblem) monomial(w algebra.Word, symmetric bool) poly {
	monomial := algebra.Monomial(algebra.Int(1), w)
	if !symmetric {
		return monomial
	}
	class, err := monomial.Class(p.Context(), p.Split())
	p.Meter().Fail(err)
	return class
}

// wantsClasses takes classes for several components and words for one, unless the cost accepts only the other.
func (p controlProblem) wantsClasses(components int) bool {
	if p.Given("symmetric") {
		return eval.Arg(p.Call, "symmetric", eval.AsBool)
	}
	accepts := func(symmetric bool) bool {
		probe := eval.NewPoly(p.monomial(algebra.Word{}, symmetric))
		_, err := p.Apply(p.cost, slices.Repeat([]eval.Value{probe}, p.controls)...)
		return err == nil
	}
	usual := components > 1
	if !accepts(usual) && accepts(!usual) {
		return !usual
	}
	return usual
}

// controlsAt returns the controls for some values of the unknowns.
func (p controlProblem) controlsAt(x []float64) (controls []eval.Value) {
	for own := range slices.Chunk(x, len(p.basis)) {
		terms := make([]poly, len(own))
		for i := range terms {
			var err error
			terms[i], err = p.basis[i].Scale(p.Context(), algebra.FromFloat(own[i]))
			p.Meter().Fail(err)
		}
		sum, err := algebra.Sum(p.Context(), terms...)
		p.Meter().Fail(err)
		controls = append(controls, eval.NewPoly(sum))
	}
	return controls
}

func (p controlProblem) record(s control.Solution) eval.Value {
	warn(p.Call, s.Warning)
	controls := p.controlsAt(s.X)
	best := controls[0]
	if len(controls) > 1 {
		best = eval.NewList(controls...)
	}
	return eval.NewRecord(
		eval.Field{Name: "value", Value: eval.Float(s.Value)},
		eval.Field{Name: "control", Value: best},
		eval.Field{Name: "error", Value: eval.Float(s.Error)},
		eval.Field{Name: "rank", Value: eval.Int(s.Rank)},
		eval.Field{Name: "size", Value: eval.Int(p.unknowns())},
		eval.Field{Name: "method", Value: eval.String(s.Method)},
	)
}

// minimizeOnData is minimize for a list of paths or an expected signature, which have all their channels already.
func (z minimizer) minimizeOnData(c *eval.Call) (eval.Value, error) {
	var letters []algebra.Letter
	rough := 0
	for letter := range dataDim(c) {
		letters = append(letters, algebra.Letter(letter+1))
		if !c.Split().IsRegular(letters[letter]) {
			rough++
		}
	}
	if len(letters) == 0 {
		return nil, cmp.Or(c.Err(), errors.New("the data have no channels"))
	}
	p, err := z.newControlProblem(c, letters, rough)
	if err != nil {
		return nil, err
	}
	data := &dataMoments{controlProblem: p}
	s, err := p.form.MinimizeGiven(c.Context(), p.unknowns(), c.Split(), data.moments)
	if err != nil {
		return nil, err
	}
	s.Method = data.method
	if data.signature.Info.SampleMean {
		s.Error += data.samplingError(s.X)
	}
	return p.record(s), c.Err()
}

func dataDim(c *eval.Call) int {
	if t, ok := c.Value("X").(eval.Tensor); ok {
		return t.Layout().Shape().Dim
	}
	_, _, dim := samplePathsArg(c)
	return dim
}

// dataMoments reads the Ψ-coordinates of a cost from data.
type dataMoments struct {
	controlProblem
	signature eval.Tensor
	method    string
}

// moments gives a sample mean the errors of its rounding alone: the cost on the sample is known, and it is that which is minimised.
func (d *dataMoments) moments(words []algebra.Word, symmetric bool) (moments []algebra.Number, errs []float64, err error) {
	const rounding, spreadsInSize = 0x1p-46, 100
	monomials := make([]poly, len(words))
	for k, w := range words {
		monomials[k] = d.monomial(w, symmetric)
	}
	all, err := algebra.Sum(d.Context(), monomials...)
	if err != nil {
		return nil, nil, err
	}
	d.signature, err = dataSignature(d.Call, all, true, false)
	if err != nil {
		return nil, nil, err
	}
	_, isExact := d.signature.Exact()
	for _, monomial := range monomials {
		moment, err := pairWithSignature(d.Call, monomial, true, d.signature)
		if err != nil {
			return nil, nil, err
		}
		moments = append(moments, moment.Number)
		d.method = moment.Method
		switch {
		case isExact:
		case d.signature.Info.SampleMean || d.signature.Info.Errors == nil:
			errs = append(errs, rounding*(math.Abs(moment.Number.Float64(d.Meter()))+spreadsInSize*moment.Error))
		default:
			errs = append(errs, moment.Error)
		}
	}
	return moments, errs, nil
}

// samplingError bounds the standard error of the cost of the controls, as expect does.
func (d *dataMoments) samplingError(x []float64) float64 {
	cost, err := d.Apply(d.cost, d.controlsAt(x)...)
	var p poly
	if err == nil {
		p, err = eval.AsPoly(cost)
	}
	d.Meter().Fail(err)
	value, err := pairWithSignature(d.Call, p, true, d.signature)
	d.Meter().Fail(err)
	return value.Error
}
