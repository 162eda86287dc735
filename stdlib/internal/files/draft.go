package files

import (
	"cmp"
	"context"
	"crypto/rand"
	"io/fs"
	"os"
)

// draft is a file that is being written, and is to get its name only when it is whole.
type draft struct {
	file      *os.File
	folder    *os.Root
	temporary string
	// unnamed says that the file is not yet in the folder under the temporary name.
	unnamed bool
	// stopWatching ends the watch over the context.
	stopWatching func() bool
}

// newDraft makes a file without a name where the system can, so that nothing is left however the process ends.
func newDraft(ctx context.Context, folder *os.Root, mode fs.FileMode) (*draft, error) {
	file, err := createUnnamed(folder, mode)
	if err != nil {
		return newNamedDraft(ctx, folder, mode)
	}
	return &draft{file: file, folder: folder, temporary: temporaryName(), unnamed: true}, nil
}

// newNamedDraft removes its file as soon as ctx ends: the writer may be too busy to notice before the process exits.
func newNamedDraft(ctx context.Context, folder *os.Root, mode fs.FileMode) (*draft, error) {
	temporary := temporaryName()
	file, err := folder.OpenFile(temporary, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, err
	}
	stop := context.AfterFunc(ctx, func() { _ = folder.Remove(temporary) }) // discard tries again
	return &draft{file: file, folder: folder, temporary: temporary, stopWatching: stop}, nil
}

func temporaryName() string { return ".sigcalc-" + rand.Text() }

// publish gives the draft its name in one step, in place of any file that had it.
func (d *draft) publish(ctx context.Context, name string) error {
	if err := cmp.Or(d.file.Sync(), context.Cause(ctx)); err != nil {
		return err
	}
	if d.unnamed {
		if err := giveName(d.file, d.folder, d.temporary); err != nil {
			return err
		}
	}
	if err := d.file.Close(); err != nil {
		return err
	}
	return d.folder.Rename(d.temporary, name)
}

// discard removes what is left of the draft. After publish that is nothing, so errors are expected.
func (d *draft) discard() {
	if d.stopWatching != nil {
		d.stopWatching()
	}
	_ = d.file.Close()
	_ = d.folder.Remove(d.temporary)
}
