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

// stage is some moves, and then a fan unless that has no chains.
type stage struct {
	moves int32
	fan   fan
}

// schedule visits the edges of a graph depth first, so that the Horner values in use are few and stay in the first cache.
type schedule struct {
	stages []stage
	moves  []move
	places []int32
	heads  []int32
	tables []chainTable
	zeros  int32 // a burst that stays 0
	depth  int   // the first so many bursts are those of the empty word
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
	// isChain says that one edge leads to it, and that it goes on only in a chain, by this channel if at all.
	isChain bool
	channel int32
}

type scheduler struct {
	*schedule
	m      *budget.Meter
	edges  []Edge // by parent
	nodes  []scheduled
	height []int32
	free   [][]int32 // the starts of unused buffers, by length
	// longestChain and fanKernels say which kernels there are.
	longestChain int32
	fanKernels   int
	// tableOf has the number of the table for each channel that chains repeat.
	tableOf map[int32]int32
}

func newSchedule(m *budget.Meter, g Graph, k *kernels) *schedule {
	const bytesPerEdge, bytesPerNode = 64, 44
	if !m.Reserve("the plan of this signature", float64(bytesPerEdge*len(g.Edges)+bytesPerNode*g.Nodes)) || g.Nodes == 0 {
		return &schedule{}
	}
	s := scheduler{m: m, height: g.heights(), nodes: budget.Make[scheduled](m, g.Nodes), edges: budget.Make[Edge](m, len(g.Edges))}
	depth := int(s.height[0])
	s.schedule = &schedule{moves: budget.Make[move](m, len(g.Edges))[:0], depth: depth, bursts: depth}
	s.stages = []stage{{}}
	s.zeros = s.newBuffer(1).start
	s.free, s.tableOf = make([][]int32, depth+1), map[int32]int32{}
	s.longestChain, s.fanKernels = int32(shortestChain+len(k.chains)-1), len(k.shares)
	if !m.Stopped() {
		s.groupByParent(g.Edges)
		s.findChains()
		s.visit(0)
		s.places = append(s.places, make([]int32, s.longestChain)...) // for the last chain to look ahead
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

func (s *scheduler) findChains() {
	for i := len(s.nodes) - 1; i > 0; i-- {
		node := &s.nodes[i]
		node.isChain = node.waiting == 1 && node.edgesTo-node.edgesFrom <= 1
		if node.isChain && s.height[i] > 0 {
			next := s.edges[node.edgesFrom]
			child := &s.nodes[next.Child]
			node.channel = next.Channel
			node.isChain = child.isChain && (s.height[next.Child] == 0 || child.channel == next.Channel)
		}
	}
}

// visit emits the work from a node that all its edges have reached. The heaviest child
// comes last, since that one can write its Horner values over those of its parent.
func (s *scheduler) visit(index int32) {
	parent := &s.nodes[index]
	edges := s.edges[parent.edgesFrom:parent.edgesTo]
	slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Compare(s.nodes[a.Child].weight, s.nodes[b.Child].weight) })
	for i, e := range edges {
		child, length := &s.nodes[e.Child], s.height[e.Child]+1
		isLastUse := i == len(edges)-1 && index != 0
		hasKernel := child.isChain && shortestChain <= length && length <= s.longestChain
		if hasKernel {
			s.addChain(e, length)
		} else {
			s.addMove(e, isLastUse)
		}
		if used := parent.buffer; isLastUse && used.length > 0 {
			s.free[used.length] = append(s.free[used.length], used.start)
		}
		child.waiting--
		if !hasKernel && child.waiting == 0 && !s.m.Stopped() {
			s.visit(e.Child)
		}
	}
}

func (s *scheduler) addMove(e Edge, mayOverwrite bool) {
	const movesBetweenPolls = 1 << 10
	parent, child, height := &s.nodes[e.Parent], &s.nodes[e.Child], s.height[e.Child]
	adds := int32(0)
	switch {
	case child.reached:
		adds = 1
	case height > 0 && mayOverwrite:
		child.buffer, child.first = parent.buffer, parent.first+1
		parent.buffer = buffer{}
	case height > 0:
		child.buffer = s.allocate(height)
		child.first = child.buffer.start
	}
	child.reached = true
	s.moves = append(s.moves, move{e.Child, parent.first, child.first, e.Channel, height, adds})
	last := &s.stages[len(s.stages)-1]
	last.moves++
	if last.moves == movesBetweenPolls {
		s.stages = append(s.stages, stage{})
	}
}

// addChain adds the chain that starts with an edge.
func (s *scheduler) addChain(e Edge, length int32) {
	f := s.fanFor(fan{length: length, in: s.nodes[e.Parent].first, table: s.tableFor(s.nodes[e.Child].channel)})
	f.chains++
	if t := &s.tables[f.table]; f.isShared(s.fanKernels) && !t.hasFans {
		t.hasFans = true
		for _, first := range []*int32{&t.powers, &t.remaining, &t.shares, &t.whole} {
			*first = s.newBuffer(t.length + 1).start
		}
	}
	s.heads = append(s.heads, e.Channel)
	node := e.Child
	for range length - 1 {
		s.places = append(s.places, node)
		node = s.edges[s.nodes[node].edgesFrom].Child
	}
	s.places = append(s.places, node)
}

// fanFor returns the last fan if it is like this one and no move has followed it. Otherwise it adds this one.
func (s *scheduler) fanFor(f fan) *fan {
	const mostChains = 64 // between polls
	open := len(s.stages) - 1
	if open > 0 && s.stages[open].moves == 0 {
		last := &s.stages[open-1].fan
		if last.length == f.length && last.in == f.in && last.table == f.table && last.chains < mostChains {
			return last
		}
	}
	f.places, f.heads = int32(len(s.places)), int32(len(s.heads))
	s.stages[open].fan = f
	s.stages = append(s.stages, stage{})
	return &s.stages[open].fan
}

// tableFor returns the number of the table of a repeated letter.
func (s *scheduler) tableFor(channel int32) int32 {
	if _, known := s.tableOf[channel]; !known {
		length := min(s.longestChain, int32(s.depth)) - 1
		s.tableOf[channel] = int32(len(s.tables))
		s.tables = append(s.tables, chainTable{channel: channel, length: length, scaled: s.newBuffer(length).start})
	}
	return s.tableOf[channel]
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
	return s.newBuffer(length)
}

func (s *scheduler) newBuffer(length int32) buffer {
	s.bursts += int(length)
	return buffer{int32(s.bursts) - length, length}
}
