package circuit

import "math"

// Marks in the table of last uses.
const neverUsed, usedToTheEnd = 0, math.MaxInt32

// allocate drops the steps that no output needs, and reuses the register of each value after its last use.
func (r *recorder) allocate(outputs [][]Wire) *Circuit {
	c := &Circuit{Inputs: r.inputs, Outputs: make([][]int32, len(outputs))}
	for i, wires := range outputs {
		c.Outputs[i] = make([]int32, len(wires))
		for k, x := range wires {
			c.Outputs[i][k] = r.valueOf(x)
		}
	}
	c.Constants = r.constants
	c.Registers = r.inputs + len(r.constants)

	lastUse, needed := r.lastUses(c.Outputs)
	registers := make([]int32, len(lastUse))
	for input := range r.inputs {
		registers[input] = int32(input)
	}
	registerOf := func(value int32) int32 {
		if value < 0 {
			return int32(r.inputs) - 1 - value
		}
		return registers[value]
	}
	c.Steps = make([]Step, 0, needed)
	var free []int32
	for value := int32(r.inputs); int(value) < len(lastUse); value++ {
		if lastUse[value] == neverUsed {
			continue
		}
		s := r.step(value)
		for i := len(s) - 1; i >= 0; i-- { // the base goes last, so that a sum stays in its register
			if s[i] >= 0 && lastUse[s[i]] == value {
				free = append(free, registers[s[i]])
				lastUse[s[i]] = neverUsed
			}
		}
		if len(free) == 0 {
			free = append(free, int32(c.Registers))
			c.Registers++
		}
		registers[value], free = free[len(free)-1], free[:len(free)-1]
		c.Steps = append(c.Steps, Step{To: registers[value], Base: registerOf(s[0]), From: registerOf(s[1]), By: registerOf(s[2])})
	}
	for _, values := range c.Outputs {
		for k, value := range values {
			values[k] = registerOf(value)
		}
	}
	return c
}

// lastUses returns for each value the last value that is computed from it, and counts the steps that the outputs need.
func (r *recorder) lastUses(outputs [][]int32) (lastUse []int32, needed int) {
	lastUse = make([]int32, r.inputs+r.count)
	note := func(values []int32, user int32) {
		for _, value := range values {
			if value >= 0 && lastUse[value] == neverUsed {
				lastUse[value] = user
			}
		}
	}
	for _, values := range outputs {
		note(values, usedToTheEnd)
	}
	for value := int32(len(lastUse) - 1); int(value) >= r.inputs; value-- {
		if lastUse[value] != neverUsed {
			note(r.step(value)[:], value)
			needed++
		}
	}
	return lastUse, needed
}
