package horner

import (
	"unsafe"

	"github.com/sigcalc/sigcalc/numeric/internal/circuit"
)

// A tile has at most so many middle coordinates, and so many top ones for each.
const maxTileHeight, maxTileWidth = 4, 8

// side is the number of coordinates that load and store take at once.
const side = 4

// tileKernel advances some middle coordinates S[w a] and the top coordinates
// S[w a b] by n segments. The rows at left and right are the increments of the
// first a and the first b; in holds h(w, 1) and h(w, 2)/2. Unless the tile
// is a whole square, it writes h(w a, 1) to a row of out for each a.
type tileKernel func(middle, top *vector, left, right, in, out *row, dim, n int)

// topKernel advances further top coordinates, from the rows that a [tileKernel] wrote.
type topKernel func(top *vector, horner, right *row, dim, n int)

// kernels is one implementation of the inner loops. Pointers stand for arrays,
// whose lengths the callers guarantee. The Go versions below define what each does.
type kernels struct {
	name        string
	gather      func(out *row, sources *[Width]*float64, dim, n int)
	load        func(vectors *vector, rows *[Width]*float64, squares int)
	store       func(rows *[Width]*float64, vectors *vector, places *int32, squares int, zeros *vector)
	inner       func(own *vector, increment, in, out *row, inverse *vector, rows, n int)
	moves       func(state *vector, horner *burst, increments, inverse *vector, moves *move, count, strides int)
	sums        func(registers *vector, sums *circuit.Sum, count int, terms *circuit.Term, first int)
	mulAdds     func(z, base, x, y *vector, n int)
	addScaled   func(z, x *vector, factor float64, n int)
	runningSums func(z, sum, x, y *vector, n, direction int)
	outer       func(out, left, right *float64, rows, columns int)
	addShares   func(state *vector, places *int32, shares, head *burst, length int)
	// chains and shares are by length, from the shortest on.
	chains []chainKernel
	shares []sharesKernel
	// tiles are by height and width. Those of height 1 all exist.
	tiles [maxTileHeight + 1][maxTileWidth + 1]tileKernel
	// tops are by height and width too, for the tiles of at least half the greatest width.
	tops [maxTileHeight + 1][maxTileWidth + 1]topKernel
}

func goKernels() kernels {
	k := kernels{name: "Go", gather: gatherGo, load: loadGo, store: storeGo, inner: innerGo, moves: movesGo, sums: sumsGo}
	k.mulAdds, k.addScaled, k.runningSums, k.outer = mulAddsGo, addScaledGo, runningSumsGo, outerGo
	k.addShares = addSharesGo
	for width := 1; width <= maxTileWidth; width++ {
		k.tiles[1][width], k.tops[1][width] = stripGo(width), topStripGo(width)
	}
	for length := shortestChain; length <= longestChain; length++ {
		k.chains = append(k.chains, chainGo(length))
	}
	for length := shortestFan; length <= longestChain; length++ {
		k.shares = append(k.shares, sharesGo(length))
	}
	return k
}

func bestKernels() kernels {
	all := availableKernels()
	return all[len(all)-1]
}

// gatherGo transposes n increments of each source into one row for each channel.
func gatherGo(out *row, sources *[Width]*float64, dim, n int) {
	rows := unsafe.Slice(out, dim)
	for lane, source := range sources {
		points := unsafe.Slice(source, (n+1)*dim)
		for a := range rows {
			for segment := range n {
				rows[a][segment][lane] = points[(segment+1)*dim+a] - points[segment*dim+a]
			}
		}
	}
}

// itemAt returns item i of the array that starts at first.
func itemAt[T vector | burst](first *T, i int32) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(first), int(i)*int(unsafe.Sizeof(*first))))
}

// loadGo puts each row into a lane of the vectors.
func loadGo(vectors *vector, rows *[Width]*float64, squares int) {
	for lane, row := range rows {
		for i, x := range unsafe.Slice(row, side*squares) {
			itemAt(vectors, int32(i))[lane] = x
		}
	}
}

// storeGo copies each lane of the vectors at these places to a row. It spoils the lanes of zeros that have met an infinity or NaN.
func storeGo(rows *[Width]*float64, vectors *vector, places *int32, squares int, zeros *vector) {
	for lane, first := range rows {
		row := unsafe.Slice(first, side*squares)
		for i, place := range unsafe.Slice(places, len(row)) {
			row[i] = itemAt(vectors, place)[lane]
			zeros[lane] += 0 * row[i]
		}
	}
}

// mulAdd sets z = base + x·y.
func mulAdd(z, base, x, y *vector) {
	for lane := range z {
		z[lane] = base[lane] + x[lane]*y[lane]
	}
}

// mulAddsGo is mulAdd for arrays of n vectors.
func mulAddsGo(z, base, x, y *vector, n int) {
	for i := range int32(n) {
		mulAdd(itemAt(z, i), itemAt(base, i), itemAt(x, i), itemAt(y, i))
	}
}

// addScaledGo adds factor·x to z, for arrays of n vectors.
func addScaledGo(z, x *vector, factor float64, n int) {
	factors := broadcast(factor)
	for i := range int32(n) {
		mulAdd(itemAt(z, i), itemAt(z, i), itemAt(x, i), &factors)
	}
}

// runningSumsGo adds n products x·y to sum, and writes what it was before each to z. The direction through the arrays is 1 or −1.
func runningSumsGo(z, sum, x, y *vector, n, direction int) {
	for k := range n {
		i := int32(k * direction)
		*itemAt(z, i) = *sum
		mulAdd(sum, sum, itemAt(x, i), itemAt(y, i))
	}
}

// outerGo adds left[i]·right[j] to the entry (i, j) of a matrix. It rounds the product before the sum.
func outerGo(out, left, right *float64, rows, columns int) {
	matrix, factors := unsafe.Slice(out, rows*columns), unsafe.Slice(right, columns)
	for i, x := range unsafe.Slice(left, rows) {
		sums := matrix[i*columns:][:columns]
		for j, y := range factors {
			sums[j] += float64(x * y)
		}
	}
}

// innerGo advances the coordinate of w a, and derives its Horner rows from those of w.
func innerGo(own *vector, increment, in, out *row, inverse *vector, rows, n int) {
	parent, child, factors := unsafe.Slice(in, rows+1), unsafe.Slice(out, rows), unsafe.Slice(inverse, rows)
	for segment := range n {
		for r := range child {
			h := &child[r][segment]
			mulAdd(h, own, &parent[r+1][segment], &increment[segment])
			mulAdd(h, &vector{}, h, &factors[r])
		}
		mulAdd(own, own, &parent[0][segment], &increment[segment])
	}
}

func stripGo(width int) tileKernel {
	advanceTop := topStripGo(width)
	return func(middle, top *vector, left, right, in, out *row, dim, n int) {
		parent := unsafe.Slice(in, 2)
		for segment := range n {
			mulAdd(&out[segment], middle, &parent[1][segment], &left[segment])
			mulAdd(middle, middle, &parent[0][segment], &left[segment])
		}
		advanceTop(top, out, right, dim, n)
	}
}

func topStripGo(width int) topKernel {
	return func(top *vector, horner, right *row, _, n int) {
		tops, rights := unsafe.Slice(top, width), unsafe.Slice(right, width)
		for b := range tops {
			for segment := range n {
				mulAdd(&tops[b], &tops[b], &horner[segment], &rights[b][segment])
			}
		}
	}
}

// movesGo takes some strides of a burst along some edges of a graph. The channels of increments lie a row apart.
func movesGo(state *vector, horner *burst, increments, inverse *vector, moves *move, count, strides int) {
	n := strides * strideLength
	for _, mv := range unsafe.Slice(moves, count) {
		own, adds := itemAt(state, mv[moveOwn]), mv[moveAdds] != 0
		increment := unsafe.Slice(itemAt(increments, mv[moveChannel]*fused), n)
		var before [burstLength + 1]vector // this edge's share of the coordinate, before each segment
		if !adds {
			before[0], *own = *own, vector{}
		}
		for segment := range increment {
			mulAdd(&before[segment+1], &before[segment], &itemAt(horner, mv[moveIn])[segment], &increment[segment])
		}
		for lane := range own {
			own[lane] += before[n][lane]
		}
		for r := range mv[moveHeight] {
			in, out := itemAt(horner, mv[moveIn]+r+1), itemAt(horner, mv[moveOut]+r)
			for segment := range increment {
				var h, earlier vector
				if adds {
					earlier = out[segment]
				}
				mulAdd(&h, &before[segment], &in[segment], &increment[segment])
				mulAdd(&out[segment], &earlier, &h, itemAt(inverse, r))
			}
		}
	}
}

// sumsGo runs some sums of a circuit, whose terms start at the first.
func sumsGo(registers *vector, sums *circuit.Sum, count int, terms *circuit.Term, first int) {
	for _, s := range unsafe.Slice(sums, count) {
		sum := *itemAt(registers, s[circuit.Base])
		for _, term := range unsafe.Slice(terms, s[circuit.End])[first:] {
			mulAdd(&sum, &sum, itemAt(registers, term[0]), itemAt(registers, term[1]))
		}
		*itemAt(registers, s[circuit.To]), first = sum, int(s[circuit.End])
	}
}
