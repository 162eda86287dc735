//go:build unix

package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/require"
	rawterm "golang.org/x/term"
)

var keySeeds = flag.Int("key-seeds", 1, "runs of random keys for each width of the terminal")

const (
	up        = "\x1b[A"
	left      = "\x1b[D"
	deleteKey = "\x1b[3~"
	backspace = "\x7f"
)

func ctrl(letter rune) string { return string(letter & 0x1f) }

func pasted(text string) string { return "\x1b[200~" + text + "\x1b[201~" }

// answers types a line, and checks all that is printed up to the next prompt.
func (term *terminal) answers(keys, want string) {
	term.t.Helper()
	const lineTaken, nextPrompt = "\x1b[?2004l", "\x1b[?2004h"
	term.send(keys + "\r")
	term.await(lineTaken)
	term.seen = ""
	term.await(nextPrompt)
	got := strings.ReplaceAll(strings.TrimSuffix(term.seen, nextPrompt), "\r\n", "\n")
	require.Equal(term.t, want, strings.TrimSuffix(got, "\n"), "after %q", keys)
}

func TestEditingKeys(t *testing.T) {
	term := startTerminal(t)
	for _, c := range []struct{ keys, want string }{
		{ctrl('R') + ctrl('G') + "1", "1"}, // with nothing to search
		{"7" + ctrl('T') + "8", "78"},
		{ctrl('T') + "123" + ctrl('T'), "132"},
		{"123" + left + left + ctrl('T') + "0", "2103"},
		{deleteKey + "12" + deleteKey + left + left + deleteKey, "2"},
		{"12" + ctrl('A') + ctrl('D'), "2"},
		{ctrl('@') + "1" + ctrl('@') + ctrl('\\') + ctrl('O') + "2", "12"},
		{"2\x1b[1~1\x1b[4~3", "123"}, // Home and End of tmux
		{"2\x1b[7~1\x1b[8~3", "123"}, // of rxvt
		{"2\x1bOH1\x1b[F3", "123"},   // of xterm
		{"1\x1b[15~\x1bOP\x1b[[A\x1b[<0;1;1M\x1b[1;1R\x1b2\x1b", "12"},
		{"10 + 20\x1b[1;5D3\x1bb4", "4330"},
		{"99 + 1" + ctrl('A') + ctrl('F') + ctrl('W'), "10"},
		{"1 + 23" + ctrl('W') + "4" + ctrl('Y'), "424"},
		{"1\t2", "1 2"},
		{"1" + ctrl('L') + "5", "15"},
		{"5000 + 678", "5678"},
		{ctrl('R') + "678" + ctrl('U'), "678"},
		{ctrl('R') + "9" + ctrl('C') + ctrl('R') + "5000", "5678"}, // the edit has left the entry as it was
	} {
		term.answers(c.keys, c.want)
	}
	term.enter("3"+ctrl('Z')+"*111", "333") // no shell is there to stop it
	term.leave()
}

func TestAPasteRunsAsOneScript(t *testing.T) {
	term := startTerminal(t)
	term.answers(pasted("psi(1\t2)"), "1 2 + 2 1")
	term.answers(pasted("\"a\tb\""), "a\tb")
	term.answers(pasted("1\f2"), "1 2")
	for _, lineEnd := range []string{"\r", "\n", "\r\n"} {
		block := "if false {\n\tprint(1)\n}\n\nelse {\n\tprint(2)\n}\n3\n"
		term.answers(pasted(strings.ReplaceAll(block, "\n", lineEnd)), "2\n3")
	}
	term.answers(up, "2\n3")
	term.answers("[1, 4]"+left+left+pasted("2,\r3, "), "[1, 2, 3, 4]")
	term.answers(pasted("> x = 5\r> psi(1 2)\r1 2 + 2 1\r> (x +\r… 1)\r6\r"), "1 2 + 2 1\n6")
	term.answers("> x", "5")
	term.answers(pasted("x = 6\r1/0\rx = 7"), "<input>:2:2: division by zero\n    1/0\n     ^")

	for _, dropped := range []string{pasted("x = 8\r"), "\x1b[200~x = 9\r"} { // the second never ends
		term.send(dropped + ctrl('C'))
		term.await("^C", "> ")
	}
	term.answers("x", "6")
	term.leave()
}

func TestAnEntryThatIsRecalledAndContinuedIsKeptWhole(t *testing.T) {
	term := startTerminal(t)
	term.answers("1 + 2", "3")
	term.answers(up+" +", "")
	term.answers("4", "7")
	term.answers(up, "7")
	term.leave()
}

func TestCompletionAtAnyWidth(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(folder, "data"), 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "data", "prices.csv"), []byte("Open,Close\n1,2\n3,4\n"), 0o600))
	for _, columns := range []uint16{0, 1, 2, 5, 80} {
		process := sigcalcCommand(t)
		process.Dir = folder
		term := openTerminal(t, process, columns)
		term.await("> ")
		term.answers("p = read_path(\"da\t\t\"); r = record(first=1, final=2)", "")
		term.answers("p.Cl\t", "array([2.0, 4.0])")
		term.send("r.\t\t")
		term.await("final", "first")
		term.answers("\t\t"+left+ctrl('E'), "1")
		term.answers("len(esig(bm(),", "")
		term.answers("leve\t1))", "3")
		term.leave()
	}
}

func TestFileNamesAreCompletedOnlyWhereScriptsMayRead(t *testing.T) {
	outside := t.TempDir()
	inside := filepath.Join(outside, "inside")
	require.NoError(t, os.MkdirAll(filepath.Join(inside, "data"), 0o700))
	require.NoError(t, os.Symlink(outside, filepath.Join(inside, "link")))
	entries, err := settings{folder: inside}.readDir("data/../")
	require.NoError(t, err)
	require.Len(t, entries, 2)
	for _, folder := range []string{"../", "link/", outside} {
		_, err := settings{folder: inside}.readDir(folder)
		require.Error(t, err, folder)
	}
	_, err = settings{noFiles: true}.readDir(".")
	require.Error(t, err)
}

// randomKeys never ends the input, and never spells exit or the variable kept.
func randomKeys(random *rand.Rand, count int) string {
	keys := strings.Split(`aspil12 ..(()[]{}"+=\#>…⧢世😀`+"\u0301\uE000\uE001\t\t\t\t\r\x7f\x7f\xff\xe2", "")
	for letter := '@'; letter <= '_'; letter++ {
		if letter != 'D' && letter != 'Z' {
			keys = append(keys, ctrl(letter))
		}
	}
	keys = append(keys, up, up, left, left, deleteKey, ctrl('R'), ctrl('G')+"a"+left+ctrl('D'),
		"\x1b[B", "\x1b[C", "\x1b[1~", "\x1b[4~", "\x1b[1;5D", "\x1bb", "\x1bf", "\x1bd", "\x1b\x7f", "\x1b[", "\x1bO", "\x1b[201~",
		pasted(""), pasted("(a\t1"), pasted("> 1\r2\r"), pasted("\x1b[A\x00\x04"))
	var typed strings.Builder
	for range count {
		typed.WriteString(keys[random.IntN(len(keys))])
	}
	return typed.String()
}

func TestRandomKeysNeverEndTheSession(t *testing.T) {
	const keysInARun = 3000
	for _, columns := range []uint16{0, 1, 4, 20, 80} {
		for seed := range uint64(*keySeeds) {
			t.Run(fmt.Sprintf("%d columns, seed %d", columns, seed), func(t *testing.T) {
				// The terminal is raw throughout, so that it takes no key for itself between two lines.
				tty, other, err := pty.Open()
				require.NoError(t, err)
				_, err = rawterm.MakeRaw(int(other.Fd()))
				require.NoError(t, err)
				require.NoError(t, pty.Setsize(tty, &pty.Winsize{Rows: 24, Cols: columns}))
				process := sigcalcCommand(t, "--set", "kept=111111", "--files", t.TempDir())
				process.Stdin, process.Stdout, process.Stderr = other, other, other
				require.NoError(t, process.Start())
				require.NoError(t, other.Close())
				term := watchTerminal(t, process, tty)

				keys := randomKeys(rand.New(rand.NewPCG(seed, uint64(columns))), keysInARun)
				go func() { _, _ = tty.WriteString(keys + ctrl('G') + ctrl('C') + "7*kept\r") }() // a failure shows below
				term.await("777777", "> ")
				require.NotContains(t, term.seen, "internal error")
				term.leave()
			})
		}
	}
}
