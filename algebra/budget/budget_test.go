package budget_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

func TestNestedMetersShareTheMemoryLimit(t *testing.T) {
	outer := budget.Start(budget.With(t.Context(), budget.Limits{Memory: 1024}))
	require.True(t, outer.Reserve("a table", 1000))

	inner := budget.Start(outer.Context())
	require.False(t, inner.Reserve("a row", 100))
	require.EqualError(t, inner.Err(), "a row, with what is already in use, would need 1.1 KiB, and the memory limit is 1 KiB")
	require.NoError(t, outer.Err())

	outer.Release()
	require.True(t, budget.Start(outer.Context()).Reserve("a row", 100))
}

func TestAbsurdSizesAreRefused(t *testing.T) {
	for _, size := range []float64{1e30, math.Inf(1), math.NaN()} {
		_, err := budget.Run(t.Context(), func(m *budget.Meter) bool { return m.Reserve("it", size) })
		var limit *budget.Error
		require.ErrorAs(t, err, &limit)
		require.Equal(t, "memory", limit.Limit)
	}
}

func TestDigitLimit(t *testing.T) {
	m := budget.Start(budget.With(t.Context(), budget.Limits{Digits: 30}))
	require.True(t, m.FitsBits(64))
	require.False(t, m.FitsBits(128))
	require.ErrorContains(t, m.Err(), "digit limit")
}

func TestCancellationVoidsTheResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	result, err := budget.Run(ctx, func(*budget.Meter) int { cancel(); return 7 })
	require.ErrorIs(t, err, context.Canceled)
	require.Zero(t, result)
}

func TestLargeBlocksAreMadeUnlessCancelled(t *testing.T) {
	const size = 32 << 20
	ctx, cancel := context.WithCancel(t.Context())
	m := budget.Start(ctx)
	grown := budget.Grow(m, []byte{1, 2}, size)
	require.Equal(t, []byte{1, 2}, grown)
	require.GreaterOrEqual(t, cap(grown), size+2)

	cancel()
	require.Nil(t, budget.Make[byte](m, size))
	require.ErrorIs(t, m.Err(), context.Canceled)

	m = budget.Start(t.Context())
	require.Nil(t, budget.Make[byte](m, math.MaxInt))
	require.ErrorContains(t, m.Err(), "more memory than the machine")
}
