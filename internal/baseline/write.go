package baseline

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
)

// Write replaces the file at path under root in one step, so that an interrupt, a full disk or
// another run leaves either the old baseline or the new one.
func Write(root *os.Root, path string, b *Baseline) error {
	temporary := Dir + "/." + rand.Text() + ".tmp"
	err := root.MkdirAll(Dir, 0o777)
	if err == nil {
		err = writeDurably(root, temporary, b.Encode())
	}
	if err == nil {
		err = root.Rename(temporary, path)
	}
	if err != nil {
		_ = root.Remove(temporary) // it may never have been made
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

func writeDurably(root *os.Root, path string, data []byte) error {
	file, err := root.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Sync(), file.Close())
}
