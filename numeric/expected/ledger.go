package expected

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

const closedForm = "closed form"

// ledger records how a request is being computed. A problem shares it with its inner ones.
type ledger struct {
	methods, warnings []string
	// integrals are kept, in the order of their use, so that a second pass at a tighter tolerance resumes them.
	integrals    []refinable
	nextIntegral int
	workingTol   float64
}

// refinable returns the values of some integrals, as near to a tolerance as it can.
type refinable func(tol float64) []precise.Ball

// resume returns the next integrals of this pass at the working tolerance. The first pass starts them.
func (l *ledger) resume(start func() refinable) []precise.Ball {
	if l.nextIntegral == len(l.integrals) {
		l.integrals = append(l.integrals, start())
	}
	l.nextIntegral++
	return l.integrals[l.nextIntegral-1](l.workingTol)
}

// isClosed reports whether no integral has been needed.
func (l *ledger) isClosed() bool { return len(l.integrals) == 0 }

// used notes a method for the report.
func (l *ledger) used(method string) {
	if !slices.Contains(l.methods, method) {
		l.methods = append(l.methods, method)
	}
}

// report says how the result was computed.
func (l *ledger) report() Report {
	return Report{Method: cmp.Or(strings.Join(l.methods, " and "), closedForm), Warning: strings.Join(l.warnings, "; ")}
}

// toTolerance repeats a computation with tighter quadrature while its error is too large, as
// a change of coordinates can leave it. The computation returns its worst relative error.
func (p *problem) toTolerance(compute func() (relativeError float64)) {
	const tightest, leastStep, mostStep = 1e-16, 0.1, 1e-4
	reached := compute()
	for reached > p.Tol && p.workingTol > tightest && !p.isClosed() && !p.m.Stopped() {
		p.workingTol *= max(mostStep, min(leastStep, p.Tol/reached))
		p.nextIntegral = 0
		reached = compute()
	}
	if reached > p.Tol {
		p.warnings = append(p.warnings,
			fmt.Sprintf("the tolerance %g was missed: the relative error reached is about %.1e, by %s", p.Tol, reached, p.report().Method))
	}
}
