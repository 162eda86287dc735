package horner

import (
	"cmp"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// move takes a burst of segments along one edge v a of a graph: it advances the coordinate of v a,
// and derives its Horner values from those of v. The assembly reads this layout.
type move = [6]int32

const (
	moveOwn     = iota // the coordinate
	moveIn             // the first burst of Horner values of the parent
	moveOut            // and of the child
	moveChannel        // the letter minus 1
	moveHeight         // how many bursts the child has
	moveAdds           // 1 if the child is a class that an earlier move has reached, and otherwise 0
)

// schedule visits the edges of a graph depth first, so that the Horner values in use are few and stay in the first cache.
type schedule struct {
	moves  []move
	depth  int // the first so many bursts are those of the empty word
	bursts int
}

// buffer is a run of bursts.
type buffer struct {
	start, length int32
}

// scheduled is what the scheduler knows of a node.
type scheduled struct {
	buffer  buffer
	first   int32 // its own first burst, within the buffer
	waiting int32 // the edges that have yet to reach it
	reached bool
	// edges are those that leave it, as a range of the scheduler's.
	edgesFrom, edgesTo int32
	weight             float32 // the number of ways to go on from it
}

type scheduler struct {
	*schedule
	m      *budget.Meter
	edges  []Edge // by parent
	nodes  []scheduled
	height []int32
	free   [][]int32 // the starts of unused buffers, by length
}

func newSchedule(m *budget.Meter, g Graph) *schedule {
	const bytesPerEdge, bytesPerNode = 36, 36
	if !m.Reserve("the plan of this signature", float64(bytesPerEdge*len(g.Edges)+bytesPerNode*g.Nodes)) || g.Nodes == 0 {
		return &schedule{}
	}
	s := scheduler{m: m, height: g.heights(), nodes: budget.Make[scheduled](m, g.Nodes), edges: budget.Make[Edge](m, len(g.Edges))}
	depth := int(s.height[0])
	s.schedule = &schedule{moves: budget.Make[move](m, len(g.Edges))[:0], depth: depth, bursts: depth}
	s.free = make([][]int32, depth+1)
	if !m.Stopped() {
		s.groupByParent(g.Edges)
		s.visit(0)
	}
	return s.schedule
}

func (s *scheduler) groupByParent(edges []Edge) {
	for _, e := range slices.Backward(edges) {
		parent, child := &s.nodes[e.Parent], &s.nodes[e.Child]
		parent.weight += 1 + child.weight
		parent.edgesTo++
		child.waiting++
	}
	placed := int32(0)
	for i := range s.nodes {
		node := &s.nodes[i]
		count := node.edgesTo
		node.edgesFrom, node.edgesTo = placed, placed
		placed += count
	}
	for _, e := range edges {
		s.edges[s.nodes[e.Parent].edgesTo] = e
		s.nodes[e.Parent].edgesTo++
	}
}

// visit emits the moves from a node that all its edges have reached. The heaviest child
// comes last, since that one can write its Horner values over those of its parent.
func (s *scheduler) visit(index int32) {
	parent := &s.nodes[index]
	edges := s.edges[parent.edgesFrom:parent.edgesTo]
	slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Compare(s.nodes[a.Child].weight, s.nodes[b.Child].weight) })
	for i, e := range edges {
		child, height := &s.nodes[e.Child], s.height[e.Child]
		isLastUse := i == len(edges)-1 && index != 0
		adds := int32(0)
		switch {
		case child.reached:
			adds = 1
		case height > 0 && isLastUse:
			child.buffer, child.first = parent.buffer, parent.first+1
			parent.buffer = buffer{}
		case height > 0:
			child.buffer = s.allocate(height)
			child.first = child.buffer.start
		}
		s.moves = append(s.moves, move{e.Child, parent.first, child.first, e.Channel, height, adds})
		if used := parent.buffer; isLastUse && used.length > 0 {
			s.free[used.length] = append(s.free[used.length], used.start)
		}
		child.reached = true
		child.waiting--
		if child.waiting == 0 && !s.m.Stopped() {
			s.visit(e.Child)
		}
	}
}

// allocate takes the shortest unused buffer that is long enough, or a new one.
func (s *scheduler) allocate(length int32) buffer {
	for have := length; int(have) < len(s.free); have++ {
		if last := len(s.free[have]) - 1; last >= 0 {
			start := s.free[have][last]
			s.free[have] = s.free[have][:last]
			return buffer{start, have}
		}
	}
	s.bursts += int(length)
	return buffer{int32(s.bursts) - length, length}
}

// prepareSchedule makes the working storage for a schedule.
func (l *Lanes) prepareSchedule() {
	l.bursts = aligned[burst](max(1, l.schedule.bursts))
	for r := range l.depth {
		for segment := range burstLength {
			l.bursts[r][segment] = l.inverse[r] // h(∅, ·) is 1
		}
	}
}

// runSchedule advances all coordinates by n segments. It fills the last burst with increments of 0.
func (l *Lanes) runSchedule(n int) {
	for a := 0; a < l.dim && n%burstLength != 0; a++ {
		clear(l.increments[a][n : n-n%burstLength+burstLength])
	}
	const movesBetweenPolls = 1 << 10
	for done := 0; done < n; done += burstLength {
		for moves := range slices.Chunk(l.schedule.moves, movesBetweenPolls) {
			if l.m.Stopped() {
				return
			}
			l.moves(&l.state[0], &l.bursts[0], &l.increments[0][done], &l.inverse[0], &moves[0], len(moves))
		}
	}
}
