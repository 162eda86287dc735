package jupyter

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

const kernelName = "sigcalc"

// kernelSpec is the file kernel.json, by which Jupyter finds and starts a kernel.
type kernelSpec struct {
	Command       []string `json:"argv"`
	DisplayName   string   `json:"display_name"`
	Language      string   `json:"language"`
	InterruptMode string   `json:"interrupt_mode"`
}

// Install registers the kernel sigcalc in the user's Jupyter data folder, and returns the file that it wrote.
// Jupyter will run the command with the name of a connection file as one more argument.
func Install(command []string) (string, error) {
	data, err := dataFolder(runtime.GOOS)
	if err != nil {
		return "", fmt.Errorf("cannot find Jupyter's data folder, which JUPYTER_DATA_DIR can name: %w", err)
	}
	spec, err := json.MarshalIndent(kernelSpec{
		Command:       append(slices.Clone(command), "{connection_file}"),
		DisplayName:   kernelName,
		Language:      kernelName,
		InterruptMode: "message", // Windows has no signal for it
	}, "", "  ")
	if err != nil {
		return "", err
	}
	file := filepath.Join(data, "kernels", kernelName, "kernel.json")
	err = os.MkdirAll(filepath.Dir(file), 0o755)
	if err == nil {
		err = os.WriteFile(file, append(spec, '\n'), 0o644)
	}
	if err != nil {
		return "", fmt.Errorf("cannot install the kernel: %w", err)
	}
	return file, nil
}

// dataFolder returns what `jupyter --data-dir` prints on a system.
func dataFolder(system string) (string, error) {
	if folder := os.Getenv("JUPYTER_DATA_DIR"); folder != "" {
		return folder, nil
	}
	home, noHome := os.UserHomeDir()
	switch appData, xdg := os.Getenv("APPDATA"), os.Getenv("XDG_DATA_HOME"); {
	case system == "darwin":
		return filepath.Join(home, "Library", "Jupyter"), noHome
	case system == "windows" && appData != "":
		return filepath.Join(appData, "jupyter"), nil
	case system == "windows":
		return filepath.Join(cmp.Or(os.Getenv("JUPYTER_CONFIG_DIR"), filepath.Join(home, ".jupyter")), "data"), noHome
	case xdg != "":
		return filepath.Join(xdg, "jupyter"), nil
	}
	return filepath.Join(home, ".local", "share", "jupyter"), noHome
}
