package baseline

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"time"

	"github.com/modellint/modellint/internal/model/snapshot"
)

const (
	temporarySuffix = ".tmp"

	// abandonedAfter is far longer than a live run keeps a temporary file.
	abandonedAfter = 5 * time.Second
)

var temporaryName = regexp.MustCompile(`^\.[A-Z2-7]{26,}` + regexp.QuoteMeta(temporarySuffix) + `$`)

// disk is what writing needs of a root. Tests make each of its steps fail.
type disk interface {
	MkdirAll(name string, perm fs.FileMode) error
	create(name string) (file, error)
	Rename(from, to string) error
	Remove(name string) error
}

type file interface {
	io.WriteCloser
	Sync() error
}

type rootDisk struct{ *os.Root }

func (r rootDisk) create(name string) (file, error) {
	return r.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// Write replaces the file at path under root in one step, so that an interrupt, a full disk or
// another run leaves either the old baseline or the new one.
func Write(root *os.Root, path string, b *snapshot.Snapshot) error {
	return replace(rootDisk{root}, path, Encode(b))
}

func replace(d disk, path string, data []byte) error {
	err := writeAndRename(d, path, data)
	if errors.Is(err, fs.ErrNotExist) { // this run stalled, and another took its file for abandoned
		err = writeAndRename(d, path, data)
	}
	if err == nil {
		return nil
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err // the temporary file's name would only puzzle
	}
	return fmt.Errorf("%s cannot be written, and is left as it was: %w", path, err)
}

func writeAndRename(d disk, path string, data []byte) error {
	temporary := Dir + "/." + rand.Text() + temporarySuffix
	err := d.MkdirAll(Dir, 0o777)
	if err == nil {
		err = writeDurably(d, temporary, data)
	}
	if err == nil {
		err = d.Rename(temporary, path)
	}
	if err != nil {
		_ = d.Remove(temporary) // it may never have been made
	}
	return err
}

func writeDurably(d disk, path string, data []byte) error {
	f, err := d.create(path)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return errors.Join(err, f.Sync(), f.Close())
}

// ClearTemporaries removes the files that a killed Write left. One that cannot be removed harms no baseline, so that is no error.
func ClearTemporaries(root *os.Root) {
	entries, _ := fs.ReadDir(root.FS(), Dir)
	for _, entry := range entries {
		if !temporaryName.MatchString(entry.Name()) {
			continue
		}
		info, err := entry.Info()
		if err == nil && time.Since(info.ModTime()).Abs() > abandonedAfter {
			_ = root.Remove(Dir + "/" + entry.Name())
		}
	}
}
