package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector makes the garbage collector keep the process near the memory limit,
// and lets small heaps grow further between collections, unless GOGC sets their pace.
func tuneCollector(limit int64) {
	const minHeadroom = 256 << 20
	debug.SetMemoryLimit(limit + max(limit/8, minHeadroom))
	if os.Getenv("GOGC") == "" {
		setPace(0)
	}
}

// setPace sets the growth until the next collection, and runs again after it.
func setPace(liveBytes uint64) {
	debug.SetGCPercent(growthPercent(liveBytes))
	garbage := new([64]byte)
	runtime.AddCleanup(garbage, func(struct{}) { setPace(liveHeap()) }, struct{}{})
}

// growthPercent lets a heap double, as the runtime does, but gives a small one 32 MiB. Otherwise
// it would be collected after every few results, and would return its pages only to fault them in again.
func growthPercent(liveBytes uint64) int {
	const (
		leastGrowth = 32 << 20
		// smallestHeap is what the runtime applies the percentage to, if less is live.
		smallestHeap = 4 << 20
		doubling     = 100
	)
	return max(doubling, int(doubling*leastGrowth/max(liveBytes, smallestHeap)))
}

// liveHeap returns the bytes that the last collection found in use.
func liveHeap() uint64 {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}
