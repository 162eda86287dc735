package hashtrie

import (
	"maps"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEveryVersionAgreesWithAMap(t *testing.T) {
	const keys = 200
	r := rand.New(rand.NewPCG(1, 2))
	versions := []Map[int]{{}}
	models := []map[string]int{{}}
	for value := range 600 {
		from := max(0, len(versions)-1-r.IntN(3))
		key := strconv.Itoa(r.IntN(keys))
		model := maps.Clone(models[from])
		model[key] = value
		versions = append(versions, versions[from].With(key, value))
		models = append(models, model)
	}
	for i, version := range versions {
		found := map[string]int{}
		for k := range keys {
			if value, ok := version.Get(strconv.Itoa(k)); ok {
				found[strconv.Itoa(k)] = value
			}
		}
		require.Equal(t, models[i], found)
	}
}

func TestKeysOfOneHashStayApart(t *testing.T) {
	var root *node[int]
	for value, key := range []string{"a", "b", "a"} {
		root = root.with(0, 7, entry[int]{key, value})
	}
	require.Equal(t, []entry[int]{{"b", 1}, {"a", 2}}, root.entries)
}
