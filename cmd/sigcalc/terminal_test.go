//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/require"
)

// terminal is sigcalc on a pseudo-terminal.
type terminal struct {
	t       *testing.T
	process *exec.Cmd
	tty     *os.File
	output  chan string
	unread  string
}

func startTerminal(t *testing.T, env ...string) *terminal {
	process := exec.CommandContext(t.Context(), "sigcalc")
	process.Env = append(append(os.Environ(), "TERM=xterm", "NO_COLOR=", "SIGCALC_HISTORY="), env...)
	tty, err := pty.StartWithSize(process, &pty.Winsize{Rows: 50, Cols: 200})
	require.NoError(t, err)
	t.Cleanup(func() { _ = tty.Close() })
	term := &terminal{t: t, process: process, tty: tty, output: make(chan string, 1<<12)}
	go func() {
		defer close(term.output)
		buffer := make([]byte, 4096)
		for n, err := tty.Read(buffer); err == nil; n, err = tty.Read(buffer) {
			term.output <- string(buffer[:n])
		}
	}()
	term.await("Ctrl-D leaves", "> ")
	return term
}

// await reads until each text has appeared in turn.
func (term *terminal) await(texts ...string) {
	term.t.Helper()
	for _, text := range texts {
		for !strings.Contains(term.unread, text) {
			select {
			case more, open := <-term.output:
				require.True(term.t, open, "sigcalc ended before %q; it wrote %q", text, term.unread)
				term.unread += more
			case <-time.After(time.Minute):
				require.FailNow(term.t, "no answer", "waiting for %q, after %q", text, term.unread)
			}
		}
		_, term.unread, _ = strings.Cut(term.unread, text)
	}
}

func (term *terminal) send(keys string) {
	_, err := term.tty.WriteString(keys)
	require.NoError(term.t, err)
}

// enter types a line, and waits for the answer and the next prompt.
func (term *terminal) enter(keys, answer string) {
	term.t.Helper()
	term.send(keys + "\r")
	term.await("\n", answer, "> ")
}

func (term *terminal) leave() {
	term.send("\x04")
	require.NoError(term.t, term.process.Wait())
}

func TestPrompt(t *testing.T) {
	term := startTerminal(t, "NO_COLOR=1")
	term.enter("psi(1 2 1 3)", "1 2 1 3 + 1 2 3 1 + 1 3 2 1 + 2 1 1 3 + 2 1 3 1 + 2 3 1 1 + 3 1 2 1 + 3 2 1 1\r\n")
	term.enter("len(_)*111", "888")
	term.enter("1 \\shuffle\t 2 \\oti\t 3", "1 2 3 + 2 1 3 + 2 3 1")
	term.enter("half_sh\t(4, 5)", "4 5\r\n")
	term.enter("len(esig(fbm(0.1), leve\t8))", "511")
	term.send("fn f(x) {\r")
	term.await("… ")
	term.enter("return x \\bullet\t x }", "")
	term.enter("f(2 1)", "2*(2 1 2 1)")
	term.enter("psi(121)", "hint: write 1 2 1")
	term.enter("help", "help(psi) explains")
	term.enter("(e1 + e2)^12", "4096 terms in all")
	term.leave()
}

func TestLettersAreColoured(t *testing.T) {
	term := startTerminal(t)
	term.enter("regular 2; 7*(1 2)", "7*(\x1b[38;5;208m1\x1b[0m \x1b[38;5;33m2\x1b[0m)")
	term.leave()
}

func TestCtrlCStopsTheComputationAndKeepsTheVariables(t *testing.T) {
	term := startTerminal(t)
	term.enter("x = 41", "")
	term.send("esig(fbm(0.1), 4, method=\"mc\", paths=10^12)\r")
	term.await("working for", "Monte Carlo")
	term.send("\x03")
	term.await("interrupted", "> ")
	term.send("(1 +\r")
	term.await("… ")
	term.send("\x03")
	term.await("> ")
	term.enter("x + 1", "42")
	term.leave()
}

func TestHistoryIsKeptAndPrivate(t *testing.T) {
	file := filepath.Join(t.TempDir(), "history")
	term := startTerminal(t, "SIGCALC_HISTORY="+file)
	term.send("(111 + # a comment\r")
	term.await("… ")
	term.enter("222)", "333")
	term.leave()

	info, err := os.Stat(file)
	require.NoError(t, err)
	require.Equal(t, os.FileMode(0o600), info.Mode().Perm())
	term = startTerminal(t, "SIGCALC_HISTORY="+file)
	term.enter("\x1b[A", "333")
	term.leave()
}
