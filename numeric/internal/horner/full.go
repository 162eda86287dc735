package horner

// prepareFull makes the working storage for the full tensor.
func (l *Lanes) prepareFull() {
	if l.depth > 1 {
		l.middles = aligned[row](min(l.dim, maxTileHeight))
		l.top = l.cutIntoTiles(l.dim)
	}
	for d := range l.depth + 1 {
		l.horner = append(l.horner, aligned[row](max(1, l.depth-d)))
	}
	setRootRows(l.horner[0], l.inverse)
}

// setRootRows writes the Horner rows of the empty word, for which h is 1.
func setRootRows(rows []row, inverse []vector) {
	for r := range rows {
		for segment := range fused {
			rows[r][segment] = inverse[r]
		}
	}
}

// descend advances all extensions of a word by n segments, depth first, so that
// each coordinate is loaded once and the Horner values stay in the first cache.
func (l *Lanes) descend(depth, word, n int) {
	left, in := l.depth-depth, &l.horner[depth][0]
	children := l.state[l.starts[depth+1]+word*l.dim:][:l.dim]
	if left == 2 {
		l.lastTwoLevels(children, l.state[l.starts[depth+2]+word*l.dim*l.dim:][:l.dim*l.dim], in, n)
		return
	}
	const smallSize = 1 << 16 // of a signature that is done too soon to need polls
	for a := range children {
		l.inner(&children[a], &l.increments[a], in, &l.horner[depth+1][0], &l.inverse[0], left-1, n)
		if left > 2 && (l.size < smallSize || !l.m.Stopped()) {
			l.descend(depth+1, word*l.dim+a, n)
		}
	}
}

// tile is a part of the last two levels below a word: some letters a, and some letters b after each.
type tile struct {
	a, b int
	// The first tile of some letters a advances the middle level too. The others have only a kernel for the top.
	first tileKernel
	later topKernel
}

// cutIntoTiles treats the top level as a matrix product, in tiles that fit the registers.
func (k *kernels) cutIntoTiles(dim int) (tiles []tile) {
	if dim <= maxTileHeight && k.tiles[dim][dim] != nil {
		return []tile{{first: k.tiles[dim][dim]}}
	}
	tallest := 1
	for tallest < maxTileHeight && k.tiles[tallest+1][maxTileWidth] != nil {
		tallest++
	}
	for a := 0; a < dim; {
		height := evenPart(dim-a, tallest)
		for b := 0; b < dim; {
			width := evenPart(dim-b, maxTileWidth)
			tiles = append(tiles, tile{a: a, b: b, first: k.tiles[height][width], later: k.tops[height][width]})
			b += width
		}
		a += height
	}
	return tiles
}

func (l *Lanes) lastTwoLevels(middle, top []vector, in *row, n int) {
	for i := range l.top {
		t := &l.top[i]
		corner := &top[t.a*l.dim+t.b]
		if t.b == 0 {
			t.first(&middle[t.a], corner, &l.increments[t.a], &l.increments[0], in, &l.middles[0], l.dim, n)
		} else {
			t.later(corner, &l.middles[0], &l.increments[t.b], l.dim, n)
		}
	}
}

// evenPart returns the size of the first of the fewest, nearly equal parts of at most that size.
func evenPart(total, most int) int {
	if total <= most {
		return total
	}
	parts := (total + most - 1) / most
	return (total + parts - 1) / parts
}
