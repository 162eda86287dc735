//go:build !linux

package files

import (
	"errors"
	"io/fs"
	"os"
)

// Only Linux has files without a name, and only there are extended attributes kept.

func createUnnamed(*os.Root, fs.FileMode) (*os.File, error) { return nil, errors.ErrUnsupported }

func giveName(*os.File, *os.Root, string) error { return errors.ErrUnsupported }

func copyAttributes(_, _ *os.File) error { return nil }
