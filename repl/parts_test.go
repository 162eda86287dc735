package repl

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/lang"
)

// partsOf returns the parts of a script whose pieces are written with a pause after each. No real time passes.
func partsOf(t *testing.T, pause time.Duration, maxBytes int, pieces ...string) (parts []string) {
	synctest.Test(t, func(t *testing.T) {
		input, writer := io.Pipe()
		written := make(chan struct{})
		go func() {
			defer close(written)
			defer writer.Close()
			for _, piece := range pieces {
				_, _ = io.WriteString(writer, piece) // the reader may have had enough
				time.Sleep(pause)
			}
		}()
		for part, err := range ScriptParts(t.Context(), input, maxBytes) {
			require.NoError(t, err)
			parts = append(parts, part)
		}
		require.NoError(t, input.Close())
		<-written
	})
	return parts
}

const anyLength = 1 << 20

func TestAPartEndsWhereNoLineCouldChangeIt(t *testing.T) {
	for script, want := range map[string][]string{
		"a\n|b\n":                    {"a\n", "\nb\n", "\n\n"},
		"a\r\n1|2\n|3":               {"a\r\n", "\n12\n", "\n\n3"},
		"f(\n|1) +\n|2":              {"f(\n1) +\n2"},
		"if a {}\n|\n|else\n|{}\n|b": {"if a {}\n\nelse\n{}\n", "\n\n\n\nb"},
		"if a {}\n|b\n|c":            {"if a {}\nb\n", "\n\nc"},
		"while a\n|{}":               {"while a\n{}"},
		"1 + )\n|a":                  {"1 + )\n", "\na"},
		"\xff\xfea\x00\n|\x00b\x00":  {"\xff\xfea\x00\n\x00b\x00"},
	} {
		assert.Equal(t, want, partsOf(t, time.Second, anyLength, strings.Split(script, "|")...), script)
	}
}

func TestAScriptWithoutPausesIsOnePart(t *testing.T) {
	assert.Equal(t, []string{"a\nb\n"}, partsOf(t, time.Millisecond, anyLength, "a\n", "b\n"))
}

func TestReadingStopsBeyondTheLimit(t *testing.T) {
	assert.Equal(t, []string{"(1,\n2,\n"}, partsOf(t, time.Second, 5, "(1,\n", "2,\n", "3)\n"))
}

func TestWaitingEndsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	input, writer := io.Pipe()
	defer writer.Close()
	var errs []error
	for _, err := range ScriptParts(ctx, input, anyLength) {
		errs = append(errs, err)
	}
	assert.Equal(t, []error{context.Canceled}, errs)
}

func TestTheExamplesKeepTheirStatementsLineByLine(t *testing.T) {
	files, err := filepath.Glob("../examples/*.sig")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	parser := lang.NewParser()
	positions := func(parts ...string) (all []string) {
		for _, part := range parts {
			script, err := parser.Parse(t.Context(), "", part)
			require.NoError(t, err)
			for _, statement := range script.Stmts {
				all = append(all, statement.Position().String())
			}
		}
		return all
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		parts := partsOf(t, time.Second, anyLength, strings.SplitAfter(string(text), "\n")...)
		assert.Equal(t, positions(string(text)), positions(parts...), file)
	}
}
