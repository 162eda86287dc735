package symbolic

import (
	"math/big"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// maxGridBytes keeps a full grid too small to matter to the memory limit.
const maxGridBytes = 4 << 20

// grid is dense working storage, with a cell for each monomial from low to
// high, in ascending order. The position of a product is the sum of positions.
type grid struct {
	low, extent monomial
	cells       []*big.Int
	ints        arena
	product     big.Int
}

// newGrid returns a grid for coefficients of size bits, unless it would be
// large or mostly empty after the given number of writes.
func newGrid(low, high monomial, writes, size int) (*grid, bool) {
	extent, count := high.minus(low), 1.0
	for v := range extent {
		extent[v]++
		count *= float64(extent[v])
	}
	if count > 4*float64(writes) || count*termBytes(len(low), float64(size)) > maxGridBytes {
		return nil, false
	}
	cells := make([]*big.Int, int(count))
	return &grid{low: low, extent: extent, cells: cells, ints: newArena(min(len(cells), writes, 64), size)}, true
}

func (g *grid) position(mono, origin monomial) int {
	var position int64
	for v, extent := range g.extent {
		position = position*extent + mono[v] - origin[v]
	}
	return int(position)
}

func (g *grid) positions(p poly, origin monomial) []int {
	positions := make([]int, len(p))
	for i, t := range p {
		positions[i] = g.position(t.mono, origin)
	}
	return positions
}

// monomialAt writes the monomial of a cell to mono.
func (g *grid) monomialAt(position int, mono monomial) monomial {
	rest := int64(position)
	for v := len(mono) - 1; v >= 0; v-- {
		mono[v], rest = g.low[v]+rest%g.extent[v], rest/g.extent[v]
	}
	return mono
}

// addRow adds c·p to the cells at offset + positions.
func (g *grid) addRow(m *budget.Meter, c *big.Int, offset int, p poly, positions []int) {
	const longWords = 16 // from here on, a product is slow enough to poll after it
	long := len(c.Bits()) > longWords
	for j, t := range p {
		if long && m.Stopped() {
			return
		}
		if cell := &g.cells[offset+positions[j]]; *cell == nil {
			*cell = g.ints.next().Mul(c, t.coef)
		} else {
			(*cell).Add(*cell, g.product.Mul(c, t.coef))
		}
	}
}

func (g *grid) mul(m *budget.Meter, p, q poly, lowP, lowQ monomial) poly {
	positions := g.positions(q, lowQ)
	for _, t := range p {
		g.addRow(m, t.coef, g.position(t.mono, lowP), q, positions)
		if m.Stopped() {
			return p
		}
	}
	count := 0
	for _, cell := range g.cells {
		if cell != nil {
			count++
		}
	}
	width := p.width()
	result, exponents := make(poly, 0, count), make(monomial, count*width)
	for i := len(g.cells) - 1; i >= 0; i-- {
		if cell := g.cells[i]; cell != nil && cell.Sign() != 0 {
			result = append(result, term{g.monomialAt(i, exponents[:width]), cell})
			exponents = exponents[width:]
		}
	}
	return result
}

// divide does long division with the remainder in the grid, and reports whether it is exact.
func (g *grid) divide(m *budget.Meter, p poly, d *division, lowDivisor monomial) bool {
	for _, t := range p {
		g.cells[g.position(t.mono, g.low)] = g.ints.next().Set(t.coef)
	}
	positions := g.positions(d.divisor, lowDivisor)
	mono, negated := make(monomial, p.width()), new(big.Int)
	for i := len(g.cells) - 1; i >= 0; i-- {
		if cell := g.cells[i]; cell != nil && cell.Sign() != 0 {
			t, ok := d.extend(m, g.monomialAt(i, mono), cell)
			if !ok {
				return false
			}
			g.addRow(m, negated.Neg(t.coef), i-positions[0], d.divisor[1:], positions[1:])
		}
	}
	return true
}
