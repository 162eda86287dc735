package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval/testenv"
)

func TestJupyterDrivesTheInstalledKernel(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the checks send signals")
	}
	python := testenv.Python(t, "jupyter_kernel_test", "nbclient")
	// Jupyter itself must find what was installed, so only the folder above its own is named.
	home := t.TempDir()
	env := []string{"HOME=" + home, "XDG_DATA_HOME=", "JUPYTER_DATA_DIR=", "JUPYTER_PATH=", "JUPYTER_RUNTIME_DIR=" + home, "TMPDIR=" + home}
	env = append(env, "PYTHONUSERBASE="+command(t, ".", nil, python, "-c", "import site; print(site.USER_BASE, end='')"))
	command(t, ".", env, "sigcalc", "--install-kernel")
	for _, class := range []string{"Conformance", "Tutorial", "Process"} {
		t.Run(class, func(t *testing.T) { command(t, ".", env, python, "testdata/jupyter_checks.py", class) })
	}
}

func TestTheInstalledKernelKeepsTheLimitsOfItsFlags(t *testing.T) {
	flags := []string{"--timeout", "90", "--threads", "3", "--max-memory", "1GiB", "--max-digits", "99", "--max-depth", "7", "--max-source", "2kB"}
	for _, access := range []string{"--no-files", "--files=data"} {
		folder, given := t.TempDir(), append([]string{access}, flags...)
		command(t, ".", []string{"JUPYTER_DATA_DIR=" + folder}, "sigcalc", append(given, "--install-kernel")...)
		content, err := os.ReadFile(filepath.Join(folder, "kernels", "sigcalc", "kernel.json"))
		require.NoError(t, err)
		var spec struct{ Argv []string }
		require.NoError(t, json.Unmarshal(content, &spec))

		program, err := exec.LookPath("sigcalc")
		require.NoError(t, err)
		assert.Equal(t, program, spec.Argv[0])
		want, err := parseArgs(append(given, "--kernel", "{connection_file}"))
		require.NoError(t, err)
		got, err := parseArgs(spec.Argv[1:])
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestProgramsOfGoRunAreNotInstalled(t *testing.T) {
	assert.True(t, isTemporaryBuild("/tmp/go-build123/b001/exe/sigcalc"))
	assert.True(t, isTemporaryBuild("/home/a/.cache/go-build/3f/3f09-d/sigcalc"))
	assert.False(t, isTemporaryBuild("/home/a/go/bin/sigcalc"))
}
