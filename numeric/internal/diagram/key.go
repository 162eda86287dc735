package diagram

// edge joins two time points, of which 0 is the start.
type edge struct {
	from, to int
}

func (e edge) length() int { return max(0, e.to-e.from) }

func (e edge) meet(other edge) edge { return edge{max(e.from, other.from), min(e.to, other.to)} }

// A set of edges is a mask with a bit for each.
const allEdges = 1<<maxEdges - 1

// key names a diagram by what its value depends on: the number of gaps that lie under exactly each set of edges.
// With more than maxEdges edges, they are all equal, and their gaps are those of the first set.
type key struct {
	edges  uint16
	shapes [allEdges]uint16 // by set, less one
}

func (k key) shape(set int) int { return int(k.shapes[set-1]) }

// moved returns k with a change to the gaps under a set.
func (k key) moved(set, change int) key {
	k.shapes[set-1] = uint16(k.shape(set) + change)
	return k
}

// support returns the sets that have gaps, as a mask with a bit for each.
func (k key) support() (sets uint) {
	for set := 1; set <= allEdges; set++ {
		if k.shape(set) > 0 {
			sets |= 1 << set
		}
	}
	return sets
}

func (e edge) isAfter(other edge) bool {
	return e.from > other.from || e.from == other.from && e.to > other.to
}

// keyOf counts the gaps by inclusion and exclusion. It sorts three edges first, which leaves fewer keys to remember.
func keyOf(edges []edge) key {
	var all [maxEdges]edge
	copy(all[:], edges)
	for _, k := range [...]int{0, 1, 0} {
		if len(edges) == maxEdges && all[k].isAfter(all[k+1]) {
			all[k], all[k+1] = all[k+1], all[k]
		}
	}
	x, y, z := all[0], all[1], all[2]
	xyz := x.meet(y).meet(z).length()
	xy := x.meet(y).length() - xyz
	xz := x.meet(z).length() - xyz
	yz := y.meet(z).length() - xyz
	return key{uint16(len(edges)), [...]uint16{
		0b001 - 1: uint16(x.length() - xy - xz - xyz),
		0b010 - 1: uint16(y.length() - xy - yz - xyz),
		0b100 - 1: uint16(z.length() - xz - yz - xyz),
		0b011 - 1: uint16(xy),
		0b101 - 1: uint16(xz),
		0b110 - 1: uint16(yz),
		0b111 - 1: uint16(xyz),
	}}
}

// renamed returns the same diagram with edge e as edge order[e].
func (k key) renamed(order [maxEdges]int) key {
	result := key{edges: k.edges}
	for set := 1; set <= allEdges; set++ {
		image := 0
		for e, place := range order {
			image |= (set >> e & 1) << place
		}
		result.shapes[image-1] = k.shapes[set-1]
	}
	return result
}

// canonical returns one and the same key for all orders of three edges.
func (k key) canonical() key {
	best := k
	for _, order := range [...][maxEdges]int{{0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		if other := k.renamed(order); other.isBefore(best) {
			best = other
		}
	}
	return best
}

func (k key) isBefore(other key) bool {
	for i, shape := range k.shapes {
		if shape != other.shapes[i] {
			return shape < other.shapes[i]
		}
	}
	return false
}
