package files

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Store says which files may be used.
type Store struct {
	dir      string
	confined bool
}

// Within allows the files under a folder. Neither ".." nor a link leads out of it.
func Within(dir string) Store { return Store{dir, true} }

// Anywhere allows every file, with names relative to the working directory.
func Anywhere() Store { return Store{} }

// describe puts the name as the script gave it in place of the system's paths.
func describe(verb, name string, err error) error {
	var pathErr *fs.PathError
	var linkErr *os.LinkError
	switch {
	case err == nil:
		return nil
	case errors.As(err, &pathErr):
		err = pathErr.Err
	case errors.As(err, &linkErr):
		err = linkErr.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, name, err)
}

var (
	errOutside    = errors.New("it lies outside the folder that this script may use")
	errNotRegular = errors.New("it is not a regular file")
)

// root opens the folder that bounds a name, and returns the name within it.
func (s Store) root(name string) (*os.Root, string, error) {
	dir := s.dir
	switch {
	case !s.confined:
		if target, err := filepath.EvalSymlinks(name); err == nil {
			name = target
		}
		dir, name = filepath.Dir(name), filepath.Base(name)
	case filepath.IsAbs(name):
		if absolute, err := filepath.Abs(dir); err == nil {
			name, _ = filepath.Rel(absolute, name)
		}
	}
	if s.confined && !filepath.IsLocal(name) {
		return nil, "", errOutside
	}
	root, err := os.OpenRoot(dir)
	return root, name, err
}

func (s Store) open(name string) (*os.File, error) {
	if !s.confined {
		return os.Open(name)
	}
	root, name, err := s.root(name)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	if info, err := root.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, errNotRegular // opening a pipe could block for ever
	}
	return root.Open(name)
}

// Read returns the content of a file, and books it on the meter.
func (s Store) Read(m *budget.Meter, name string) ([]byte, error) {
	file, err := s.open(name)
	if err != nil {
		return nil, describe("read", name, err)
	}
	defer file.Close()
	const chunk = 1 << 20
	var content bytes.Buffer
	room := 0
	if info, err := file.Stat(); err == nil && m.Reserve("the file "+name, float64(info.Size())) {
		room = int(info.Size())
		content.Grow(room + bytes.MinRead)
	}
	for !m.Stopped() {
		n, err := content.ReadFrom(io.LimitReader(file, chunk))
		if err != nil || n == 0 {
			return content.Bytes(), describe("read", name, err)
		}
		if content.Len() > room {
			m.Reserve("the file "+name, 3*float64(n))
		}
	}
	return nil, m.Err()
}

// Import loads a script by a path relative to the one that imports it.
func (s Store) Import(ctx context.Context, from, path string) (name, text string, err error) {
	if name = filepath.Clean(path); !filepath.IsAbs(path) {
		name = filepath.Join(filepath.Dir(from), path)
	}
	m := budget.Start(ctx)
	defer m.Release()
	content, err := s.Read(m, name)
	return name, string(content), err
}

// Write replaces a file atomically: if anything fails, the old file stays whole.
func (s Store) Write(ctx context.Context, name string, write func(io.Writer) error) error {
	if info, err := os.Stat(name); !s.confined && err == nil && !info.Mode().IsRegular() { // a device or a pipe
		file, err := os.OpenFile(name, os.O_WRONLY, 0)
		if err == nil {
			err = errors.Join(fill(ctx, file, write), file.Close())
		}
		return describe("write", name, err)
	}
	root, local, err := s.root(name)
	if err == nil {
		err = errors.Join(replace(ctx, root, local, write), root.Close())
	}
	return describe("write", name, err)
}

func replace(ctx context.Context, root *os.Root, name string, write func(io.Writer) error) error {
	old, err := root.Stat(name)
	switch {
	case err == nil && !old.Mode().IsRegular():
		return errNotRegular
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	}
	temporary := filepath.Join(filepath.Dir(name), ".sigcalc-"+rand.Text())
	file, err := root.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	if err = fill(ctx, file, write); err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = root.Rename(temporary, name)
	}
	if err != nil {
		_ = root.Remove(temporary) // the first error is the one to report
	}
	return err
}

func fill(ctx context.Context, file io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(budget.Writer(ctx, file), 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
