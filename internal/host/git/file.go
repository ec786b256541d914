package git

import (
	"bytes"
	"io"
	"io/fs"
	"path"
	"time"
)

func (n *node) Name() string               { return path.Base(n.path) }
func (n *node) IsDir() bool                { return n.mode.IsDir() }
func (n *node) Type() fs.FileMode          { return n.mode.Type() }
func (n *node) Info() (fs.FileInfo, error) { return n.describe(n.Name()) }

func (n *node) describe(name string) (fs.FileInfo, error) {
	if n.IsDir() {
		return info{name: name, mode: n.mode}, nil
	}
	size, err := n.store.size(n)
	if err != nil {
		return nil, err
	}
	return info{name: name, mode: n.mode, size: size}, nil
}

func (n *node) open(name string) (fs.File, error) {
	if n.IsDir() {
		children, err := n.children()
		return &openDir{info: info{name: name, mode: n.mode}, unread: children}, err
	}
	data, err := n.store.read(n)
	return &openFile{info: info{name: name, mode: n.mode, size: int64(len(data))}, Reader: bytes.NewReader(data)}, err
}

type info struct {
	name string
	mode fs.FileMode
	size int64
}

func (i info) Name() string       { return i.name }
func (i info) Size() int64        { return i.size }
func (i info) Mode() fs.FileMode  { return i.mode }
func (i info) ModTime() time.Time { return time.Time{} }
func (i info) IsDir() bool        { return i.mode.IsDir() }
func (i info) Sys() any           { return nil }

type openFile struct {
	info info
	*bytes.Reader
}

func (f *openFile) Stat() (fs.FileInfo, error) { return f.info, nil }
func (f *openFile) Close() error               { return nil }

type openDir struct {
	info   info
	unread []*node
}

func (d *openDir) Stat() (fs.FileInfo, error) { return d.info, nil }
func (d *openDir) Close() error               { return nil }

func (d *openDir) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: d.info.name, Err: fs.ErrInvalid}
}

func (d *openDir) ReadDir(count int) ([]fs.DirEntry, error) {
	if count > 0 && len(d.unread) == 0 {
		return nil, io.EOF
	}
	if count <= 0 || count > len(d.unread) {
		count = len(d.unread)
	}
	entries := make([]fs.DirEntry, count)
	for i := range entries {
		entries[i] = d.unread[i]
	}
	d.unread = d.unread[count:]
	return entries, nil
}
