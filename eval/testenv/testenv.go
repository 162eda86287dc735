// Package testenv finds the programs that some of sigcalc's own tests need, such as Python and pdflatex.
//
// A test that lacks one is skipped with the reason, so that Go alone is enough to test the project.
// If the variable SIGCALC_NO_SKIP is set, the test fails instead.
// The package is not internal only because the tests of several folders share it.
package testenv

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Program returns the path of a program on the PATH.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Lacks(t, "the program "+name)
	}
	return path
}

// findModules exits with 0 if all modules named in its arguments are installed. It spares the time to import them.
const findModules = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"

// Python returns the path of a Python 3 that has all the modules. After the one on the PATH it
// tries the system's, which is where a package manager puts modules.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	args := append([]string{"-c", findModules}, modules...)
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		path, err := exec.LookPath(name)
		if err == nil && exec.CommandContext(t.Context(), path, args...).Run() == nil {
			return path
		}
	}
	Lacks(t, "Python 3 with the modules ["+strings.Join(modules, ", ")+"]")
	return ""
}

// Lacks ends a test that cannot run without something, such as "the LaTeX package amsmath".
func Lacks(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("SIGCALC_NO_SKIP") != "" {
		t.Fatalf("this test needs %s, and SIGCALC_NO_SKIP forbids skipping it", what)
	} else {
		t.Skipf("this test needs %s", what)
	}
}
