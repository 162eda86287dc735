package trie

// Add returns a + b. Only the subtries that overlap are rebuilt.
func (g *Graph[T]) Add(a, b Ref[T]) Ref[T] {
	switch {
	case a.Node == nil:
		return b
	case b.Node == nil:
		return a
	case a.Node == b.Node:
		return nonzero(a.Node, a.Weight.Add(g.m, b.Weight))
	case a.Node.length > 2 && g.m.Stopped():
		return Ref[T]{}
	}
	height := len(g.stack)
	left, right := a.Node.Edges, b.Node.Edges
	for len(left) > 0 || len(right) > 0 {
		switch {
		case len(right) == 0 || len(left) > 0 && left[0].Letter < right[0].Letter:
			g.push(left[0].Letter, g.Scale(left[0].Ref, a.Weight))
			left = left[1:]
		case len(left) == 0 || right[0].Letter < left[0].Letter:
			g.push(right[0].Letter, g.Scale(right[0].Ref, b.Weight))
			right = right[1:]
		default:
			g.push(left[0].Letter, g.Add(g.Scale(left[0].Ref, a.Weight), g.Scale(right[0].Ref, b.Weight)))
			left, right = left[1:], right[1:]
		}
	}
	return g.pop(height)
}

// Sum adds in a balanced tree, so that no large partial sum is rebuilt again and again.
func (g *Graph[T]) Sum(parts []Ref[T]) Ref[T] {
	switch len(parts) {
	case 0:
		return Ref[T]{}
	case 1:
		return parts[0]
	}
	return g.Add(g.Sum(parts[:len(parts)/2]), g.Sum(parts[len(parts)/2:]))
}

// MapEdges returns the sum of e.Letter·f(e) over the edges e of n.
func (g *Graph[T]) MapEdges(n *Node[T], f func(Edge[T]) Ref[T]) Ref[T] {
	height := len(g.stack)
	for _, e := range n.Edges {
		g.push(e.Letter, f(e))
	}
	return g.pop(height)
}

// Shuffle returns a ⧢ b, by iu ⧢ jv = i(u ⧢ jv) + j(iu ⧢ v).
func (g *Graph[T]) Shuffle(a, b Ref[T]) Ref[T] {
	switch g.Empty.Node {
	case a.Node:
		return g.Scale(b, a.Weight)
	case b.Node:
		return g.Scale(a, b.Weight)
	}
	return g.Bilinear(g.shuffles, a, b, func(u, v *Node[T]) Ref[T] {
		if swapped, ok := g.shuffles[[2]*Node[T]{v, u}]; ok {
			return swapped
		}
		return g.Add(
			g.MapEdges(u, func(e Edge[T]) Ref[T] { return g.Shuffle(e.Ref, g.Unit(v)) }),
			g.MapEdges(v, func(e Edge[T]) Ref[T] { return g.Shuffle(g.Unit(u), e.Ref) }))
	})
}

// Concat returns the concatenation a b.
func (g *Graph[T]) Concat(a, b Ref[T]) Ref[T] {
	memo := Memo[T]{}
	var concat func(Ref[T]) Ref[T]
	concat = func(r Ref[T]) Ref[T] {
		if r.Node == g.Empty.Node {
			return g.Scale(b, r.Weight)
		}
		return g.Linear(memo, r, func(n *Node[T]) Ref[T] {
			return g.MapEdges(n, func(e Edge[T]) Ref[T] { return concat(e.Ref) })
		})
	}
	return concat(a)
}
