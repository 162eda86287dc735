package stdlib_test

import (
	"encoding/json"
	"math"
	"math/big"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// referenceValue is a line of a file in testdata/values, whose README describes the members.
type referenceValue struct {
	Input, Output, Error string
	Value, Tolerance     float64
	Bounded              *float64
	Warning              string
}

func TestReferenceValues(t *testing.T) {
	for _, file := range glob(t, "testdata/values/*.jsonl") {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			for line := range strings.Lines(readFile(t, file)) {
				var c referenceValue
				require.NoError(t, json.Unmarshal([]byte(line), &c))
				c.check(t, newSession(t))
			}
		})
	}
}

func (c referenceValue) check(t *testing.T, s session) {
	if c.Bounded != nil {
		s.run("result = " + c.Input)
		slack := lastNumber(t, s.run("result.error")) + 1e-15*math.Abs(*c.Bounded)
		assert.InDelta(t, *c.Bounded, lastNumber(t, s.run("result.value")), slack, c.Input)
		return
	}
	got := s.run(c.Input)
	switch {
	case c.Warning != "":
		assert.Regexp(t, "warning: .*"+c.Warning, got, c.Input)
	case c.Output != "":
		assert.Equal(t, c.Output, got, c.Input)
	case c.Error != "":
		assert.Regexp(t, "^error: ", got, c.Input)
		assert.Contains(t, got, c.Error, c.Input)
	default:
		assert.InDelta(t, c.Value, lastNumber(t, got), c.Tolerance, c.Input)
	}
}

// lastNumber reads the last line of some output.
func lastNumber(t *testing.T, output string) float64 {
	exact, ok := new(big.Rat).SetString(output[strings.LastIndex(output, "\n")+1:])
	require.True(t, ok, "no number in %s", output)
	value, _ := exact.Float64()
	return value
}
