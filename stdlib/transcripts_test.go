package stdlib_test

import (
	"path/filepath"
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

func TestEveryBuiltinHasHelpAndAWorkingExample(t *testing.T) {
	for _, b := range newSession(t).Builtins() {
		assert.NotEmpty(t, b.Help, b.Name)
		assert.Contains(t, b.Example, b.Name)
		assert.Equal(t, b.Result, newSession(t).run(b.Example), b.Example)
	}
}
