package serve_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

// BenchmarkBatch sends 10,000 paths of 100 points, and takes their signatures back.
func BenchmarkBatch(b *testing.B) {
	const paths, points, channels = 10_000, 100, 3
	var data []byte
	for i := range paths * points * channels {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(math.Sin(float64(i))))
	}
	array := fmt.Sprintf(`{"type":"array","shape":[%d,%d,%d],"dtype":"float64"}`, paths, points, channels)
	input := fmt.Appendf(nil, `{"op":"hello","version":1,"binary":true}
{"op":"call","name":"sig","arguments":[%s,4],"bytes":%d}
%s`, array, len(data), data)
	for b.Loop() {
		require.NoError(b, newServer().Run(b.Context(), bytes.NewReader(input), io.Discard))
	}
}
