package circuit

import (
	"context"
	"errors"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Sum sets the register To to the register Base plus some terms: those from the end of
// the previous sum up to End. The assembly reads this layout, and that of a [Term].
type Sum = [3]int32

// The fields of a [Sum].
const (
	To = iota
	Base
	End
)

// Term is the product of two registers.
type Term = [2]int32

// Circuit is a computation without branches. Its registers are the inputs, the constants, and working storage.
type Circuit struct {
	Inputs, Registers int
	Constants         []float64
	Sums              []Sum
	Terms             []Term
	// Outputs has the registers of each list of results.
	Outputs [][]int32
}

// Bytes returns the memory of the sums and their terms.
func (c *Circuit) Bytes() int {
	return len(c.Sums)*int(unsafe.Sizeof(Sum{})) + len(c.Terms)*int(unsafe.Sizeof(Term{}))
}

// While recording, values are numbered: the inputs and then the results of steps from 0 up, and the constants from −1 down.
const zeroValue, oneValue = -1, -2

// operands are those of a recorded step, whose value is base + from·by.
type operands struct {
	base, from, by int32
}

// pageLength is the number of steps that are allocated together, so that a long recording is never copied.
const pageLength = 1 << 11

type recorder struct {
	m                 *budget.Meter
	giveUp            context.CancelCauseFunc
	inputs, mostSteps int
	pages             []*[pageLength]operands
	count             int
	constants         []float64
	constantValues    map[Wire]int32
}

// bytesPerStep covers the recording, the allocation of registers and the circuit.
const bytesPerStep = 44

// Record returns the circuit of f, which gets that many inputs and returns lists of results. It returns
// nil if f fails, or if the circuit would take more than so many bytes. The caller then computes directly.
func Record(m *budget.Meter, inputs, mostBytes int, f func(*budget.Meter, []Wire) [][]Wire) *Circuit {
	const bytesPerInput = 512 // an input is many wires, and some registers in each thread
	room := mostBytes - bytesPerInput*inputs
	if room <= 0 {
		return nil
	}
	c, err := budget.Run(m.Context(), func(m *budget.Meter) *Circuit {
		r := &recorder{m: m, inputs: inputs, mostSteps: room / bytesPerStep, constantValues: map[Wire]int32{}}
		r.valueOf(Constant(0))
		r.valueOf(Constant(1))
		wires := make([]Wire, inputs)
		for i := range wires {
			wires[i] = Wire{r, uint64(i)}
		}
		// The algebra runs under meters of its own, which only a context can stop.
		ctx, stop := context.WithCancelCause(m.Context())
		defer stop(nil)
		r.giveUp = stop
		outputs, err := budget.Run(ctx, func(m *budget.Meter) [][]Wire { return f(m, wires) })
		m.Fail(err)
		if m.Stopped() {
			return nil
		}
		return r.allocate(outputs)
	})
	if err != nil || !m.Reserve("the plan of this signature", float64(c.Bytes())) {
		return nil
	}
	return c
}

func (r *recorder) step(value int32) *operands {
	i := uint(int(value) - r.inputs)
	return &r.pages[i/pageLength][i%pageLength]
}

// emit records base + from·by.
func (r *recorder) emit(base, from, by int32) Wire {
	if r.count == len(r.pages)*pageLength {
		if r.count >= r.mostSteps || !r.m.Reserve("the plan of this signature", bytesPerStep*pageLength) {
			r.giveUp(errors.New("the circuit is too large"))
			return Wire{}
		}
		r.pages = append(r.pages, new([pageLength]operands))
	}
	value := int32(r.inputs + r.count)
	*r.step(value) = operands{base, from, by}
	r.count++
	return Wire{r, uint64(value)}
}

func (r *recorder) valueOf(x Wire) int32 {
	if !x.isConstant() {
		return int32(x.bits)
	}
	value, known := r.constantValues[x]
	if !known {
		r.constants = append(r.constants, x.constant())
		value = int32(-len(r.constants))
		r.constantValues[x] = value
	}
	return value
}

// factorsOf returns the factors of x if it is a plain product, and otherwise x and 1.
func (r *recorder) factorsOf(x Wire) (from, by int32) {
	value := r.valueOf(x)
	if int(value) < r.inputs {
		return value, oneValue
	}
	s := r.step(value)
	if s.base != zeroValue {
		return value, oneValue
	}
	return s.from, s.by
}
