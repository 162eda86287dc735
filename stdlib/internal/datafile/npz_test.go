package datafile

import (
	"archive/zip"
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type member struct {
	name    string
	content []byte
}

func zipOf(tb testing.TB, method uint16, members ...member) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, m := range members {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: m.name, Method: method})
		require.NoError(tb, err)
		_, err = w.Write(m.content)
		require.NoError(tb, err)
	}
	require.NoError(tb, archive.Close())
	return file.Bytes()
}

func TestNPZReadsLikeNPY(t *testing.T) {
	for name, c := range npyCases() {
		data, err := Read(t.Context(), name, zipOf(t, zip.Store, member{"only.npy", c.file}), c.opts)
		require.NoError(t, err)
		assert.Equal(t, Data{Paths: c.want}, data, name)

		c.opts.Name = "x"
		data, err = Read(t.Context(), name, zipOf(t, zip.Deflate, member{"w.npy", nil}, member{"x.npy", c.file}), c.opts)
		require.NoError(t, err)
		assert.Equal(t, Data{Paths: c.want}, data, name)
	}
}

func TestArchivesThatAreRefused(t *testing.T) {
	numbers, objects := npyOf[float64]("<f8", "False", "(1,)", 1), npyOf[float64]("|O", "False", "(1,)", 1)
	for want, members := range map[string][]member{
		`holds 3 arrays; pass name="x" for shape (1,), name="y" for shape (1,)`: {{"x.npy", numbers}, {"meta.npy", objects}, {"y.npy", numbers}},
		`the array "meta": the array has dtype`:                                 {{"meta.npy", objects}},
		"not a .npy file":                                                       {{"x.npy", []byte("1,2")}},
		"Excel workbook, which cannot be read; save the sheet as CSV":           {{"[Content_Types].xml", nil}, {"xl/workbook.xml", nil}},
		"OpenDocument": {{"content.xml", nil}},
		"unpack it":    {{"x.csv", []byte("1,2")}},
	} {
		_, err := Read(t.Context(), "f", zipOf(t, zip.Deflate, members...), Options{})
		assert.ErrorContains(t, err, want)
	}
}

func TestDamageToAnArchiveNeverChangesTheValues(t *testing.T) {
	for _, method := range []uint16{zip.Store, zip.Deflate} {
		file := zipOf(t, method, member{"x.npy", npyOf[float64]("<f8", "False", "(2,)", 1, 2)})
		refused := 0
		for i := range file {
			damaged := slices.Clone(file)
			damaged[i] ^= 0x10
			data, err := Read(t.Context(), "f.npz", damaged, Options{})
			if err != nil {
				refused++
			} else {
				assert.Equal(t, []float64{1, 2}, data.Paths[0].Values, "byte %d", i)
			}
		}
		assert.Greater(t, refused, len(file)/3)
	}
}
