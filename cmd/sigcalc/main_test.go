package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestMain puts this test binary on the PATH as sigcalc.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sigcalc": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// status N ARGS… runs sigcalc and checks its exit status.
		"status": func(ts *testscript.TestScript, _ bool, args []string) {
			got := "exit status 0"
			if err := ts.Exec("sigcalc", args[1:]...); err != nil {
				got = err.Error()
			}
			if got != "exit status "+args[0] {
				ts.Fatalf("got %s", got)
			}
		},
	}})
}

// The console blocks of the docs hold commands after "$ ", each followed by its output, in which "…" is any text.
func TestCommandsInTheDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell")
	}
	pages, _ := filepath.Glob("../../docs/*.md")
	commands := 0
	for _, file := range append(pages, "../../README.md") {
		page, err := os.ReadFile(file)
		require.NoError(t, err)
		for _, block := range regexp.MustCompile("(?s)```console(\n.*?)```").FindAllStringSubmatch(string(page), -1) {
			dir := t.TempDir()
			require.NoError(t, os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples")))
			for _, entry := range strings.Split(block[1], "\n$ ")[1:] {
				line, want, _ := strings.Cut(entry, "\n")
				command := exec.CommandContext(t.Context(), "sh", "-c", line)
				command.Dir = dir
				got, _ := command.CombinedOutput()
				assert.Regexp(t, "(?s)^"+strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), "…", ".*")+"$", strings.TrimSpace(string(got)), line)
				commands++
			}
		}
	}
	require.Positive(t, commands)
}
