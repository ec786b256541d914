package baseline

import (
	"errors"
	"io/fs"
	"os"
	"testing"
	"time"
)

var errFull = errors.New("no space left")

// failingDisk fails one step. Before each, it lets a test see what a crash there would leave.
type failingDisk struct {
	rootDisk
	file
	step    string
	inspect func()
}

func (d *failingDisk) try(step string, work func() error) error {
	d.inspect()
	if step == d.step {
		return errFull
	}
	return work()
}

func (d *failingDisk) MkdirAll(name string, perm fs.FileMode) error {
	return d.try("mkdir", func() error { return d.Root.MkdirAll(name, perm) })
}

func (d *failingDisk) create(name string) (file, error) {
	return d, d.try("create", func() (err error) {
		d.file, err = d.rootDisk.create(name)
		return err
	})
}

func (d *failingDisk) Write(data []byte) (int, error) {
	written, _ := d.file.Write(data[:len(data)/2])
	err := d.try("write", func() error {
		more, err := d.file.Write(data[written:])
		written += more
		return err
	})
	return written, err
}

func (d *failingDisk) Sync() error { return d.try("sync", d.file.Sync) }

func (d *failingDisk) Close() error {
	err := d.file.Close()
	return d.try("close", func() error { return err })
}

func (d *failingDisk) Rename(from, to string) error {
	return d.try("rename", func() error { return d.Root.Rename(from, to) })
}

func TestAFailureOrACrashAtAnyStepLeavesTheOldBaseline(t *testing.T) {
	root, err := os.OpenRoot(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer root.Close()
	if err := replace(rootDisk{root}, Path("m"), []byte("old")); err != nil {
		t.Fatal(err)
	}
	for _, step := range []string{"mkdir", "create", "write", "sync", "close", "rename", "none"} {
		want := func(content string) {
			listed, err := List(root.FS())
			if text, _ := root.ReadFile(Path("m")); string(text) != content || len(listed) != 1 {
				t.Errorf("%s: the baseline holds %q, among %v (%v)", step, text, listed, err)
			}
		}
		err := replace(&failingDisk{rootDisk: rootDisk{root}, step: step, inspect: func() { want("old") }}, Path("m"), []byte("the new one"))
		if errors.Is(err, errFull) == (step == "none") {
			t.Errorf("%s: got %v", step, err)
		}
		if step == "none" {
			want("the new one")
		} else {
			want("old")
		}
		if left, _ := fs.ReadDir(root.FS(), Dir); len(left) != 1 {
			t.Errorf("%s: left %v", step, left)
		}
	}
}

func TestAStalledWriteSurvivesTheClearingOfItsFile(t *testing.T) {
	root, err := os.OpenRoot(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer root.Close()
	cleared := false
	stall := func() {
		temporaries, _ := fs.Glob(root.FS(), Dir+"/*.tmp")
		if cleared || len(temporaries) == 0 {
			return
		}
		if err := root.Chtimes(temporaries[0], time.Time{}, time.Now().Add(-time.Hour)); err != nil {
			t.Fatal(err)
		}
		ClearTemporaries(root)
		_, err := root.Stat(temporaries[0])
		cleared = err != nil
	}
	err = replace(&failingDisk{rootDisk: rootDisk{root}, inspect: stall}, Path("m"), []byte("new"))
	if text, _ := root.ReadFile(Path("m")); err != nil || !cleared || string(text) != "new" {
		t.Errorf("cleared: %v, error: %v, baseline: %q", cleared, err, text)
	}
}
