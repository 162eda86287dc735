package datafile

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/npy"
)

func TestLimits(t *testing.T) {
	for _, file := range [][]byte{
		bytes.Repeat([]byte("1,2\n"), 100_000),
		npyOf("|u1", "False", "(200000,)", make([]uint8, 200_000)...),
		zipOf(t, zip.Deflate, member{"zeros.npy", npyOf("<f8", "False", "(200000,)", make([]float64, 200_000)...)}),
		[]byte("@data\n" + strings.Repeat("1,2\n", 100_000)),
	} {
		ctx := budget.With(t.Context(), budget.Limits{Memory: 1 << 20})
		_, err := Read(ctx, "f", file, Options{})
		var overBudget *budget.Error
		assert.ErrorAs(t, err, &overBudget)
		assert.True(t, budget.Start(ctx).Fits("all", 1<<20), "reservations are given back")

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, err = Read(ctx, "f", file, Options{})
		assert.ErrorIs(t, err, context.Canceled)
	}
}

func TestBlankLinesReserveNothing(t *testing.T) {
	ctx := budget.With(t.Context(), budget.Limits{Memory: 4 << 20})
	_, err := Read(ctx, "f", []byte(strings.Repeat("1,", 1000)+strings.Repeat("\n", 10_000)), Options{})
	assert.NoError(t, err)
}

func millionRows(first func(i int) string) []byte {
	text := []byte("t,x,y\n")
	for i := range 1_000_000 {
		text = fmt.Appendf(text, "%s,%.6f,%.6f\n", first(i), math.Sin(float64(i)), 100*math.Cos(float64(i)))
	}
	return text
}

func tenthIsMissing(i int) string {
	if i%10 == 5 {
		return "NA"
	}
	return fmt.Sprint(i)
}

func BenchmarkMillionRows(b *testing.B) {
	plain := millionRows(func(i int) string { return fmt.Sprint(i / 1000) })
	var array bytes.Buffer
	require.NoError(b, npy.Write(&array, []int{1_000_000, 3}, make([]float64, 3_000_000)))
	for _, c := range []struct {
		name string
		file []byte
		opts Options
	}{
		{"plain", plain, Options{}},
		{"by", plain, Options{By: &Column{Index: 1}}},
		{"exact", plain, Options{Exact: true}},
		{"semicolons", []byte(strings.NewReplacer(",", ";", ".", ",").Replace(string(plain))), Options{}},
		{"quotes", millionRows(func(i int) string { return fmt.Sprintf(`"%d"`, i) }), Options{}},
		{"dates", millionRows(func(i int) string { return time.Unix(int64(i), 0).UTC().Format(time.DateTime) }), Options{}},
		{"sorted", plain, Options{Sort: &Column{Index: 2}}},
		{"gaps", millionRows(tenthIsMissing), Options{Missing: bridgeGaps}},
		{"npy", array.Bytes(), Options{}},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(len(c.file)))
			for b.Loop() {
				_, err := Read(b.Context(), c.name, c.file, c.opts)
				require.NoError(b, err)
			}
		})
	}
}
