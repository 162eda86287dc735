package expected

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/quadrature"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// problem is a checked request.
type problem struct {
	Options
	m         *budget.Meter
	model     model.Model
	diffusion *model.Diffusion // X, if it is one
	driver    *model.Diffusion // A, if it is a Brownian motion
	alphabet  model.Alphabet
	length    algebra.Number
	methods   []string

	// integrators are kept, in the order of their use, so that a second pass at a tighter tolerance resumes them.
	integrators    []*quadrature.Integrator
	nextIntegrator int
	workingTol     float64
}

// newProblem checks the options. The coefficients are those of the functional, if there is one.
func newProblem(m *budget.Meter, x process.Process, o Options, coefficients []algebra.Number) *problem {
	p := &problem{Options: o, m: m, model: model.Of(x)}
	p.Method, p.Tol, p.End = cmp.Or(o.Method, Auto), cmp.Or(o.Tol, DefaultTol), cmp.Or(o.End, algebra.Int(1))
	if p.workingTol = p.Tol; p.Progress == nil {
		p.Progress = func(string, float64) {}
	}
	switch {
	case !slices.Contains([]Method{Auto, Closed, Quadrature, QMC, MonteCarlo}, p.Method):
		m.Fail(fmt.Errorf(`method must be "auto", "closed", "quadrature", "qmc" or "mc", not %q`, p.Method))
	case !(p.Tol > 0 && p.Tol < 1):
		m.Fail(fmt.Errorf("tol must lie strictly between 0 and 1, not %g", p.Tol))
	case p.Paths < 0 || p.Steps < 0 || x.Dim() < 1:
		m.Fail(errors.New("paths, steps and the dimension of the process must be positive"))
	}
	var err error
	if p.alphabet, err = model.NewAlphabet(p.Split, x.Dim()); err == nil && len(p.alphabet.Regular) != p.Augmentation.dim() {
		err = fmt.Errorf("the augmentation has %d channels, but %q makes %d letters regular: "+
			"give one letter to each channel with the regular statement, or change augment=", p.Augmentation.dim(), p.Split, len(p.alphabet.Regular))
	}
	m.Fail(err)
	p.diffusion = model.AsDiffusion(m, p.model)
	parameters := slices.Concat(p.model.Parameters(), coefficients, []algebra.Number{p.Start, p.End})
	if a := p.Augmentation.brownian; a != nil {
		if p.driver = model.AsDiffusion(m, model.Of(a)); p.driver == nil || !p.driver.IsConstant() {
			m.Fail(errors.New("of the random processes, only Brownian motion can be the augmentation"))
			return p
		}
		parameters = append(parameters, p.driver.Parameters()...)
	}
	p.checkExactness(parameters)
	p.checkInterval()
	return p
}

func hasSymbols(x algebra.Number) bool { return len(x.Symbols()) > 0 }

func (p *problem) checkExactness(parameters []algebra.Number) {
	if p.Exact = p.Exact || slices.ContainsFunc(parameters, hasSymbols); !p.Exact {
		return
	}
	if i := slices.IndexFunc(parameters, algebra.Number.IsFloat); i >= 0 {
		p.m.Fail(fmt.Errorf("an exact result needs exact parameters, but %v is a float: write it as a decimal or a fraction", parameters[i]))
	}
	if p.Method != Auto && p.Method != Closed {
		p.m.Fail(fmt.Errorf("method=%q gives floats, not exact results: give numeric parameters and leave out exact=true", p.Method))
	}
}

func (p *problem) checkInterval() {
	m := p.m
	p.length = p.End.Unrounded().Sub(m, p.Start.Unrounded())
	if !hasSymbols(p.Start) && p.Start.Cmp(m, algebra.Number{}) < 0 || !hasSymbols(p.length) && p.length.Cmp(m, algebra.Number{}) <= 0 {
		m.Fail(fmt.Errorf("the interval needs 0 ≤ start < T, but start is %v and T is %v", p.Start, p.End))
	}
	if !p.Exact && !m.Stopped() {
		p.model.Check(m, p.Start.Float64(m), p.End.Float64(m))
	}
}

// checkWord refuses a letter that stands for nothing, rather than take it for 0.
func (p *problem) checkWord(w algebra.Word) {
	if l := p.alphabet.Unused(w); l != 0 {
		p.m.Fail(fmt.Errorf("the letter %d stands for nothing: the augmentation has the letters %v and the process %v",
			l, p.alphabet.Regular, p.alphabet.Rough[:min(20, len(p.alphabet.Rough))]))
	}
	const longest = 10_000 // the routes recurse on letters
	if w.Len() > longest {
		p.m.Fail(&budget.Error{Limit: "degree", Message: fmt.Sprintf("degree %d passes the limit of %d for an expectation", w.Len(), longest)})
	}
}

func (p *problem) used(method string) {
	if !slices.Contains(p.methods, method) {
		p.methods = append(p.methods, method)
	}
}

// toTolerance repeats a computation with tighter quadrature while its error is too large, as
// a change of coordinates can leave it. The computation returns its worst relative error.
func (p *problem) toTolerance(compute func() (relativeError float64)) Report {
	reached := compute()
	for reached > p.Tol && p.workingTol > 1e-16 && len(p.integrators) > 0 && !p.m.Stopped() {
		p.workingTol, p.nextIntegrator = p.workingTol*max(1e-4, min(0.1, p.Tol/reached)), 0
		reached = compute()
	}
	report := Report{Method: cmp.Or(strings.Join(p.methods, " and "), closedForm)}
	if reached > p.Tol {
		report.Warning = fmt.Sprintf("the tolerance %g was missed: the relative error reached is about %.1e, by %s", p.Tol, reached, report.Method)
	}
	return report
}
