package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSmallHeapsGrowBy32MiBAndLargeOnesDouble(t *testing.T) {
	for liveMiB, percent := range map[uint64]int{0: 800, 4: 800, 8: 400, 16: 200, 32: 100, 1 << 20: 100} {
		assert.Equal(t, percent, growthPercent(liveMiB<<20), "%d MiB", liveMiB)
	}
}
