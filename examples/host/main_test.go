package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestHost(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(&out))
	require.Equal(t, "1 2 1 3 + 1 2 3 1 + 1 3 2 1 + 2 1 1 3 + 2 1 3 1 + 2 3 1 1 + 3 1 2 1 + 3 2 1 1\nmass: 8\n", out.String())
}
