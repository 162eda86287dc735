package trace

import (
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/elementary"
)

// tape is straight-line code whose last instruction gives the result.
type tape []instruction

type instruction struct {
	operation
	function elementary.Function
}

// operation is what makes an instruction the same as another.
type operation struct {
	op opcode
	// left and right are the places of the operands. For a variable, left is its number.
	left, right int
	constant    float64
	name        elementary.Name
}

// shortTape is the length up to which a run needs no allocation.
const shortTape = 32

// tapeWriter places each distinct operation once.
type tapeWriter struct {
	m      *budget.Meter
	code   tape
	nodes  map[*Node]int
	places map[operation]int
}

func tapeOf(m *budget.Meter, root *Node) tape {
	w := tapeWriter{m: m, nodes: map[*Node]int{}, places: map[operation]int{}}
	result := w.place(root)
	return w.code[:result+1]
}

func (w *tapeWriter) place(n *Node) int {
	if place, ok := w.nodes[n]; ok {
		return place
	}
	o := operation{op: n.op, name: n.function}
	switch n.op {
	case variableOp:
		o.left = n.variable
	case constantOp:
		if symbols := n.constant.Symbols(); len(symbols) > 0 {
			w.m.Fail(fmt.Errorf("a function of time has no closed form, so give %s a numeric value", symbols[0]))
		}
		o.constant = n.constant.Float64(w.m)
	case applyOp:
		o.left = w.place(n.left)
	default:
		o.left, o.right = w.place(n.left), w.place(n.right)
	}
	w.nodes[n] = w.simplified(o)
	return w.nodes[n]
}

// simplified returns the place of an operation, or of what it amounts to if its two operands are the same.
func (w *tapeWriter) simplified(o operation) int {
	const bytesPerInstruction = 200
	switch {
	case o.op == subtractOp && o.left == o.right:
		o = operation{op: constantOp}
	case (o.op == leastOp || o.op == greatestOp) && o.left == o.right:
		return o.left
	}
	if _, ok := w.places[o]; !ok {
		w.m.Reserve("this compiled function", bytesPerInstruction)
		next := instruction{operation: o}
		if o.op == applyOp {
			next.function = o.name.Function()
		}
		w.places[o] = len(w.code)
		w.code = append(w.code, next)
	}
	return w.places[o]
}

func (code tape) value(x [2]float64) float64 {
	var room [shortTape]float64
	values := room[:0]
	for i := range code {
		in := &code[i]
		switch in.op {
		case variableOp:
			values = append(values, x[in.left])
		case constantOp:
			values = append(values, in.constant)
		default:
			values = append(values, in.apply(values[in.left], values[in.right]))
		}
	}
	return values[len(values)-1]
}

// apply returns the result of an instruction that has operands.
func (in *instruction) apply(a, b float64) float64 {
	switch in.op {
	case applyOp:
		return in.function.Value(a)
	case addOp:
		return a + b
	case subtractOp:
		return a - b
	case multiplyOp:
		return a * b
	case divideOp:
		return a / b
	case leastOp:
		return min(a, b)
	case greatestOp:
		return max(a, b)
	case chainOp:
		return chain(a, b)
	case ifLessOp:
		if a < 0 {
			return b
		}
		return 0
	}
	return power(a, b)
}

// chain multiplies, but lets a factor that is 0, or about to underflow, win over one that has overflowed.
func chain(a, b float64) float64 {
	const vanishing = 1e-280
	product := a * b
	if (math.IsNaN(product) || math.IsInf(product, 0)) && (math.Abs(a) < vanishing || math.Abs(b) < vanishing) {
		return 0
	}
	return product
}

// power takes the quick way where that keeps the digits.
func power(x, y float64) float64 {
	const modest, smallestNormal = 8, 0x1p-1022
	switch {
	case y == 2:
		return x * x
	case math.Abs(y) <= modest && math.Abs(x) >= smallestNormal:
		return math.Pow(x, y)
	}
	return elementary.Pow(x, y)
}
