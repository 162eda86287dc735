package stats

import "math"

// Running holds the mean and the sum of squared deviations of each entry, by Welford's and Chan's updates.
type Running struct {
	count         float64
	Mean, squares []float64
}

// NewRunning returns an empty summary of vectors of that size.
func NewRunning(size int) *Running {
	return &Running{Mean: make([]float64, size), squares: make([]float64, size)}
}

// Add takes in one vector.
func (r *Running) Add(sample []float64) {
	r.count++
	share := 1 / r.count
	for i, x := range sample {
		deviation := x - r.Mean[i]
		r.Mean[i] += deviation * share
		r.squares[i] += deviation * (x - r.Mean[i])
	}
}

// Merge takes in all vectors of another summary.
func (r *Running) Merge(other *Running) {
	share := other.count / (r.count + other.count)
	for i, mean := range other.Mean {
		deviation := mean - r.Mean[i]
		r.Mean[i] += deviation * share
		r.squares[i] += other.squares[i] + deviation*deviation*share*r.count
	}
	r.count += other.count
}

// StandardError returns that of the mean of an entry. It needs two samples.
func (r *Running) StandardError(i int) float64 {
	return math.Sqrt(r.squares[i] / (r.count - 1) / r.count)
}
