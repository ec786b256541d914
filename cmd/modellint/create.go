package main

import (
	"errors"
	"fmt"
	"os"
	"path"
)

// createFile writes a new file whole, or not at all: half of one would be kept as the user's own
// the next time. The error is fs.ErrExist only if the file is already there.
func createFile(root *os.Root, name string, content []byte) error {
	if err := root.MkdirAll(path.Dir(name), 0o777); err != nil {
		return fmt.Errorf("%s cannot be written: %v", name, err)
	}
	file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	err = errors.Join(err, file.Close())
	if err != nil {
		return errors.Join(err, root.Remove(name))
	}
	return nil
}
