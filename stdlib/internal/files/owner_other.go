//go:build !unix

package files

import (
	"io/fs"
	"os"
)

// On these systems a file's description tells neither its links nor its owner.

func hasOtherNames(fs.FileInfo) bool { return false }

func copyOwner(*os.File, fs.FileInfo) error { return nil }
