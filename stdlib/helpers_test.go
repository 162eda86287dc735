package stdlib_test

import (
	"errors"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib"
	"github.com/sigcalc/sigcalc/stdlib/plot"
)

// session is an interpreter with every function, and files in a folder of its own.
type session struct {
	*eval.Interpreter
	tb  testing.TB
	dir string
	out *strings.Builder
}

func newSession(tb testing.TB, options ...eval.Option) session {
	dir, out := tb.TempDir(), &strings.Builder{}
	in := eval.New(stdlib.Math(), stdlib.Files(dir), plot.Files(dir), eval.Output(out), eval.Warnings(out), eval.Options(options...))
	return session{in, tb, dir, out}
}

// run returns what code prints, then its error and hint as the lines "error: …" and "hint: …".
func (s session) run(code string) string {
	s.out.Reset()
	var failure *eval.Error
	if err := s.Run(s.tb.Context(), "t", code); errors.As(err, &failure) {
		s.out.WriteString("error: " + failure.Message)
		if failure.Hint != "" {
			s.out.WriteString("\nhint: " + failure.Hint)
		}
	}
	return regexp.MustCompile(`(?m)^t:\d+:\d+: `).ReplaceAllString(strings.TrimSuffix(s.out.String(), "\n"), "")
}

// replay runs a transcript: "> " starts an input, "… " continues it, and what follows is its output,
// in which "…" stands for any text. A line that starts with "#" is a comment.
func (s session) replay(name, transcript string) {
	transcript = regexp.MustCompile(`(?m)^#.*\n`).ReplaceAllString(transcript, "")
	entries := strings.Split("\n"+transcript, "\n> ")[1:]
	require.NotEmpty(s.tb, entries, name)
	for _, entry := range entries {
		code, want, _ := strings.Cut(strings.ReplaceAll(entry, "\n… ", "\x00"), "\n")
		want = strings.TrimSpace(want)
		pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(want), "…", ".*") + "$"
		if got := s.run(strings.ReplaceAll(code, "\x00", "\n")); !regexp.MustCompile(pattern).MatchString(got) {
			assert.Failf(s.tb, "wrong output", "%s\n> %s\n%s\nbut expected\n%s", name, code, got, want)
		}
	}
}

func quiet(options ...eval.Option) *eval.Interpreter {
	return eval.New(stdlib.Math(), eval.Warnings(io.Discard), eval.Options(options...))
}

func readFile(tb testing.TB, name string) string {
	content, err := os.ReadFile(name)
	require.NoError(tb, err)
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}
