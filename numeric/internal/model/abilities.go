package model

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// The abilities that a model may offer. Routes ask for them through the functions below.
type (
	// diffusive is a model that is a polynomial diffusion, for some parameters at least.
	diffusive interface {
		diffusion(m *budget.Meter) *Diffusion
	}
	// gaussian is a model that may be a Gaussian process with numeric parameters.
	gaussian interface {
		law(m *budget.Meter, end float64) *Gaussian
	}
	// fractional is a self-similar Gaussian model whose components are independent and alike.
	fractional interface {
		fractional() Fractional
	}
	// driven is a model whose components may be Wiener integrals ∫ K(t − s) dW(s), each against a driver of its own.
	driven interface {
		drivers(m *budget.Meter) *Drivers
	}
	// composite is a model that may be made of independent parts.
	composite interface {
		independentParts() []Model
	}
	// repeatable is a model that can take in an independent copy of itself as further components.
	repeatable interface {
		repeated(other Model) (Model, bool)
	}
	// linear is a model that is a matrix times another.
	linear interface {
		image() Image
	}
)

// AsDiffusion returns x as a polynomial diffusion, or nil.
func AsDiffusion(m *budget.Meter, x Model) *Diffusion {
	if d, ok := x.(diffusive); ok {
		return d.diffusion(m)
	}
	return nil
}

// LawOf returns the Gaussian law of x up to a time, or nil. A product has none: ask its [Parts].
func LawOf(m *budget.Meter, x Model, end float64) *Gaussian {
	if g, ok := x.(gaussian); ok {
		return g.law(m, end)
	}
	return nil
}

// Fractional describes a process in which X(ct) has the law of c^H X(t), with the variance t^2H.
type Fractional struct {
	H algebra.Number
	// Stationary is set for fractional Brownian motion, and not for its Riemann–Liouville kin.
	Stationary bool
}

// AsFractional reports whether x is such a process.
func AsFractional(x Model) (Fractional, bool) {
	if f, ok := x.(fractional); ok {
		return f.fractional(), true
	}
	return Fractional{}, false
}

// Drivers describes the standard Brownian motions that drive the components of a process.
type Drivers struct {
	// Cov is proportional to their covariance, and nil if they are independent.
	Cov [][]algebra.Number
	// Singular is set if K(0) may be infinite.
	Singular bool
}

// DriversOf returns those of x, or nil if it has none. A product has none: ask its [Parts].
func DriversOf(m *budget.Meter, x Model) *Drivers {
	if d, ok := x.(driven); ok {
		return d.drivers(m)
	}
	return nil
}

// Parts returns the independent processes that x puts side by side, or else x alone.
func Parts(x Model) []Model {
	c, ok := x.(composite)
	if !ok || c.independentParts() == nil {
		return []Model{x}
	}
	var parts []Model
	for _, part := range c.independentParts() {
		parts = append(parts, Parts(part)...)
	}
	return parts
}

// AsImage reports whether x is a matrix times another process.
func AsImage(x Model) (Image, bool) {
	if l, ok := x.(linear); ok {
		return l.image(), true
	}
	return Image{}, false
}

// Source returns the process that x is a linear image of, or else x.
func Source(x Model) Model {
	if image, ok := AsImage(x); ok {
		return image.Of
	}
	return x
}
