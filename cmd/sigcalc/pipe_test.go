package main

import (
	"bufio"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPipedInputIsAnsweredBeforeItEnds(t *testing.T) {
	process := exec.CommandContext(t.Context(), "sigcalc")
	var stderr strings.Builder
	process.Stderr = &stderr
	input, err := process.StdinPipe()
	require.NoError(t, err)
	output, err := process.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, process.Start())
	answers := bufio.NewScanner(output)
	ask := func(code string) string {
		_, err := io.WriteString(input, code)
		require.NoError(t, err)
		answers.Scan()
		return answers.Text()
	}
	require.Equal(t, "2", ask("fn f() = 2*sum\n1 + 1\n"))
	require.Equal(t, "42", ask("sum = 21\nf()\n"), "a function sees a later variable, even one that hides a builtin")
	require.Empty(t, ask("1 + )\n"))
	require.Error(t, process.Wait())
	require.Contains(t, stderr.String(), "<stdin>:5:5: ")
}
