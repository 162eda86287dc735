package path

import (
	"cmp"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// eachGroup shares out tasks 0 to n − 1 in groups of that width, the longest first, so that those of a group end together.
// Each thread calls newWorker once.
func eachGroup(m *budget.Meter, n, width int, length func(task int) int, newWorker func() func(tasks []int)) {
	const bytesPerTask = 8
	if !m.Reserve("these signatures", bytesPerTask*float64(n)) {
		return
	}
	order := make([]int, n)
	isSorted := true
	for i := range order {
		order[i] = i
		isSorted = isSorted && (i == 0 || length(i) <= length(i-1))
	}
	if !isSorted {
		slices.SortFunc(order, func(i, k int) int { return cmp.Or(cmp.Compare(length(k), length(i)), cmp.Compare(i, k)) })
	}
	// A thread takes many groups at once, so that it mostly has the pages of its rows to itself.
	const shares = 64
	share := width * (1 + n/(width*shares))
	parallel.Each(m, (n+share-1)/share, func() func(int) {
		work := newWorker()
		return func(k int) {
			for tasks := range slices.Chunk(order[k*share:min(n, (k+1)*share)], width) {
				if m.Stopped() {
					return
				}
				work(tasks)
			}
		}
	})
}
