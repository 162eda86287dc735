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
	// seen is all that has been waited for, and what came between.
	seen string
}

func sigcalcCommand(t *testing.T, args ...string) *exec.Cmd {
	process := exec.CommandContext(t.Context(), "sigcalc", args...)
	process.Env = append(os.Environ(), "TERM=xterm", "NO_COLOR=1", "SIGCALC_HISTORY=")
	return process
}

// startTerminal waits for the first prompt.
func startTerminal(t *testing.T, env ...string) *terminal {
	process := sigcalcCommand(t)
	process.Env = append(process.Env, env...)
	term := openTerminal(t, process, 200)
	term.await("Ctrl-D leaves", "> ")
	return term
}

// openTerminal gives a process a terminal for each of its streams that is not set.
func openTerminal(t *testing.T, process *exec.Cmd, columns uint16) *terminal {
	tty, err := pty.StartWithSize(process, &pty.Winsize{Rows: 50, Cols: columns})
	require.NoError(t, err)
	return watchTerminal(t, process, tty)
}

func watchTerminal(t *testing.T, process *exec.Cmd, tty *os.File) *terminal {
	t.Cleanup(func() { _ = tty.Close() })
	term := &terminal{t: t, process: process, tty: tty, output: make(chan string, 1<<12)}
	go func() {
		defer close(term.output)
		buffer := make([]byte, 4096)
		for n, err := tty.Read(buffer); err == nil; n, err = tty.Read(buffer) {
			term.output <- string(buffer[:n])
		}
	}()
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
		before, after, _ := strings.Cut(term.unread, text)
		term.seen, term.unread = term.seen+before+text, after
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
	term := startTerminal(t)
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
	term := startTerminal(t, "NO_COLOR=")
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

func TestADumbTerminalGetsNoEscapeCodes(t *testing.T) {
	term := startTerminal(t, "TERM=dumb", "NO_COLOR=")
	term.enter("x = 1\t2", "")
	term.send("(1 +\r")
	term.await("… ")
	term.send("\x03")
	term.await("> ")
	term.enter("psi(x)", "1 2 + 2 1")
	term.leave()
	require.NotContains(t, term.seen, "\x1b")
}

func TestAPipeGetsOnlyAnswers(t *testing.T) {
	var piped strings.Builder
	process := sigcalcCommand(t)
	process.Env, process.Stdout = append(process.Env, "NO_COLOR="), &piped
	term := openTerminal(t, process, 80)
	term.await("> ")
	term.enter("half_sh\t(4, 5)", "")
	term.leave()
	_, answers, _ := strings.Cut(piped.String(), "Ctrl-D leaves.\n")
	require.Equal(t, "4 5\n", answers)
	require.NotContains(t, piped.String(), "\x1b")
}

func TestWhatIsTypedDuringAComputationIsKept(t *testing.T) {
	term := openTerminal(t, sigcalcCommand(t, "--timeout", "1s"), 80)
	term.await("> ")
	term.send("print(111*3); while true {}\r")
	term.await("333")
	term.send("111*4\r\x04")
	term.await("timeout", "444")
	require.NoError(t, term.process.Wait())
}
