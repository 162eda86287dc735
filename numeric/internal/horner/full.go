package horner

// prepareFull makes the working storage for the full tensor.
func (l *Lanes) prepareFull() {
	l.spare = aligned[vector](maxTileHeight)
	for d := range l.depth + 1 {
		l.horner = append(l.horner, aligned[row](max(1, l.depth-d)))
	}
	for r := range l.depth {
		for segment := range fused {
			l.horner[0][r][segment] = l.inverse[r] // h(∅, ·) is 1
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

// lastTwoLevels treats the top level as a matrix product, in tiles that fit the registers.
func (l *Lanes) lastTwoLevels(middle, top []vector, in *row, n int) {
	if l.dim <= maxTileHeight && l.tiles[l.dim][l.dim] != nil {
		l.tiles[l.dim][l.dim](&middle[0], &top[0], &l.increments[0], &l.increments[0], in, l.dim, n)
		return
	}
	tallest := 1
	for tallest < maxTileHeight && l.tiles[tallest+1][maxTileWidth] != nil {
		tallest++
	}
	for a := 0; a < l.dim; {
		height := evenPart(l.dim-a, tallest)
		for b := 0; b < l.dim; {
			width := evenPart(l.dim-b, maxTileWidth)
			own := &middle[a]
			if b+width < l.dim { // only the last tile may advance the middle coordinates
				copy(l.spare, middle[a:a+height])
				own = &l.spare[0]
			}
			l.tiles[height][width](own, &top[a*l.dim+b], &l.increments[a], &l.increments[b], in, l.dim, n)
			b += width
		}
		a += height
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
