package horner

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/circuit"
)

// Circuits runs a circuit on up to [Width] inputs at once. Each thread needs its own.
type Circuits struct {
	kernels
	transposer
	circuit   *circuit.Circuit
	registers []vector
}

// NewCircuits returns nil if the meter stops.
func NewCircuits(m *budget.Meter, c *circuit.Circuit) *Circuits {
	if !m.Reserve("this signature", Width*floatBytes*float64(c.Registers)) {
		return nil
	}
	registers := aligned[vector](c.Registers)
	for i, x := range c.Constants {
		registers[c.Inputs+i] = broadcast(x)
	}
	return &Circuits{kernels: bestKernels(), transposer: transposer{m: m}, circuit: c, registers: registers}
}

// Load sets the inputs from the given one on, with a row for each lane.
func (c *Circuits) Load(first int, rows [][]algebra.Float) {
	c.loadRows(&c.kernels, c.registers[first:][:len(rows[0])], rows)
}

// Run computes the sums. They overwrite the inputs.
func (c *Circuits) Run() {
	first := 0
	for sums := range slices.Chunk(c.circuit.Sums, vectorsBetweenPolls) {
		if c.m.Stopped() {
			return
		}
		c.sums(&c.registers[0], &sums[0], len(sums), &c.circuit.Terms[0], first)
		first = int(sums[len(sums)-1][circuit.End])
	}
}

// Store copies one list of outputs to a row for each lane. An overflow stops the meter.
func (c *Circuits) Store(output int, rows [][]algebra.Float) {
	places := c.circuit.Outputs[output]
	for done := 0; done < len(places) && !c.m.Stopped(); done += vectorsBetweenPolls {
		c.storePart(&c.kernels, rows, done, c.registers, places[done:min(len(places), done+vectorsBetweenPolls)])
	}
}
