package jupyter

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheDataFolderIsJupytersOnEachSystem(t *testing.T) {
	for _, c := range []struct{ system, variable, want string }{
		{"linux", "HOME", "home/.local/share/jupyter"},
		{"linux", "XDG_DATA_HOME", "set/jupyter"},
		{"darwin", "XDG_DATA_HOME", "home/Library/Jupyter"},
		{"windows", "APPDATA", "set/jupyter"},
		{"windows", "XDG_DATA_HOME", "home/.jupyter/data"},
		{"darwin", "JUPYTER_DATA_DIR", "set"},
	} {
		for _, name := range []string{"XDG_DATA_HOME", "APPDATA", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR"} {
			t.Setenv(name, "")
		}
		t.Setenv(c.variable, "set")
		t.Setenv("HOME", "home")
		t.Setenv("USERPROFILE", "home")
		folder, err := dataFolder(c.system)
		require.NoError(t, err)
		assert.Equal(t, c.want, filepath.ToSlash(folder), c)
	}
}
