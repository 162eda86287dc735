package quadform

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/control"
)

// Reader reads costs. Most of that work is the products of two controls, which depend neither on the process
// nor on the weights and constants of a cost. They go through [eval.Memo], so the entries of a table share
// them, and each interpreter keeps and books its own.
type Reader struct {
	expandProducts eval.Value
}

// NewReader returns a reader whose errors are those of the builtin of that name.
func NewReader(name string) Reader {
	memoized, _ := eval.Memo(&eval.Builtin{Name: name, Params: "products...", Func: expandProducts, Strict: true}) // it is a function
	return Reader{memoized}
}

// Form returns the cost of some controls as a quadratic form, or an error if it is not one.
// Each control is a combination of the basis, and their unknowns follow one another from x[1] on.
func (r Reader) Form(c *eval.Call, cost eval.Value, basis []poly, controls int) (control.Form, error) {
	arguments := make([]eval.Value, controls)
	for k := range arguments {
		affine := make([]poly, 1+controls*len(basis))
		copy(affine[1+k*len(basis):], basis)
		arguments[k] = recorded{affine: affine}
	}
	result, err := c.Apply(cost, arguments...)
	if g, ok := result.(recorded); ok && err == nil {
		return r.formOfRecorded(c, g)
	}
	p := polariser{c, cost, basis, controls}
	return formOf(c, p.terms()), c.Err()
}

func (r Reader) formOfRecorded(c *eval.Call, g recorded) (control.Form, error) {
	m := c.Meter()
	keys := make([]eval.Value, len(g.products))
	for k := range keys {
		keys[k] = g.products[k].key()
	}
	result, err := c.Apply(r.expandProducts, keys...)
	quadratic, ok := result.(expansions)
	if err != nil || !ok {
		return control.Form{}, err
	}
	m.Reserve(theTerms, float64(quadratic.Bytes())) // the memo need not keep it

	affine := make([]control.Term, len(g.affine))
	for i, p := range g.affine {
		affine[i] = control.Term{I: i, Weight: algebra.Int(1), Poly: p}
	}
	forms := []control.Form{formOf(c, affine)}
	for k, linear := range expand(c, g.products, withConstant) {
		forms = append(forms, control.Sum(linear, quadratic[k]).Scale(m, g.products[k].weight))
	}
	return control.Sum(forms...), c.Err()
}

// expansions holds, for each product, its terms in two unknowns.
type expansions []control.Form

func (expansions) String() string { return "expansions" }
func (expansions) Type() string   { return "expansions" }
func (e expansions) Bytes() int   { return control.Sum(e...).Bytes() }

func expandProducts(c *eval.Call) (eval.Value, error) {
	var products []product
	for _, key := range c.Rest() {
		products = append(products, productOfKey(key.(eval.List)))
	}
	return expansions(expand(c, products, withoutConstant)), c.Err()
}

// The places in the key of a product.
const (
	opInKey = iota
	isSquareInKey
	leftInKey
	rightInKey
	beforeInKey
	afterInKey
)

// key spells all that the terms of p in two unknowns depend on, as a list that a memo can remember.
func (p *product) key() eval.List {
	return eval.NewList([]eval.Value{
		opInKey:       eval.String(p.op),
		isSquareInKey: eval.Bool(p.isSquare()),
		leftInKey:     listOf(p.left[1:]),
		rightInKey:    listOf(p.right[1:]),
		beforeInKey:   listOf(p.before),
		afterInKey:    listOf(p.after),
	}...)
}

// productOfKey undoes [product.key], with 0 for the constants.
func productOfKey(key eval.List) product {
	p := product{
		op:     string(key.At(opInKey).(eval.String)),
		left:   append([]poly{{}}, polysOf(key.At(leftInKey))...),
		right:  append([]poly{{}}, polysOf(key.At(rightInKey))...),
		before: polysOf(key.At(beforeInKey)),
		after:  polysOf(key.At(afterInKey)),
	}
	if key.At(isSquareInKey).(eval.Bool) {
		p.right = p.left
	}
	return p
}

func listOf(polys []poly) eval.List {
	items := make([]eval.Value, len(polys))
	for k, p := range polys {
		items[k] = eval.NewPoly(p)
	}
	return eval.NewList(items...)
}

// polysOf undoes [listOf].
func polysOf(v eval.Value) []poly {
	list := v.(eval.List)
	polys := make([]poly, list.Len())
	for k := range polys {
		polys[k], _ = eval.AsPoly(list.At(k))
	}
	return polys
}
