package hugepages

import (
	"runtime"
	"testing"
)

// A compiler that moved the argument off the stack, or dropped it, would leave the heap unmapped and the advice void.
func TestTheFrameGrowsTheStack(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	growStack(nil)
	runtime.ReadMemStats(&after)
	if grown := after.StackInuse - before.StackInuse; grown < argumentBytes {
		t.Errorf("the stack grew by %d bytes", grown)
	}
}
