package stdlib_test

import (
	"encoding/json"
	"math/big"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func glob(t *testing.T, pattern string) []string {
	files, err := filepath.Glob(pattern)
	require.NoError(t, err)
	require.NotEmpty(t, files)
	return files
}

func TestTranscripts(t *testing.T) {
	for _, file := range glob(t, "testdata/transcripts/*.txt") {
		t.Run(filepath.Base(file), func(t *testing.T) { newSession(t).replay(file, readFile(t, file)) })
	}
}

// Each line has an input, and its output, a part of its error, or a value with a tolerance.
func TestReferenceValues(t *testing.T) {
	for _, file := range glob(t, "testdata/values/*.jsonl") {
		t.Run(filepath.Base(file), func(t *testing.T) {
			s := newSession(t)
			for line := range strings.Lines(readFile(t, file)) {
				var c struct {
					Input, Output, Error string
					Value, Tolerance     float64
				}
				require.NoError(t, json.Unmarshal([]byte(line), &c))
				got := s.run("regular 1\n" + c.Input)
				switch {
				case c.Output != "":
					assert.Equal(t, c.Output, got, c.Input)
				case c.Error != "":
					assert.Regexp(t, "^error: ", got, c.Input)
					assert.Contains(t, got, c.Error, c.Input)
				default:
					exact, ok := new(big.Rat).SetString(got[strings.LastIndex(got, "\n")+1:])
					require.True(t, ok, "%s gives %s", c.Input, got)
					value, _ := exact.Float64()
					assert.InDelta(t, c.Value, value, c.Tolerance, c.Input)
				}
			}
		})
	}
}

func TestEveryBuiltinHasHelpAndAWorkingExample(t *testing.T) {
	for _, b := range newSession(t).Builtins() {
		assert.NotEmpty(t, b.Help, b.Name)
		assert.Contains(t, b.Example, b.Name)
		assert.Equal(t, b.Result, newSession(t).run(b.Example), b.Example)
	}
}
