package git

import (
	"context"
	"path"
	"strings"
)

// Ignored returns a test of whether git ignores a file or a directory, given relative to dir, which
// is itself relative to the top. A tracked file is never ignored, so .gitignore cannot hide a committed model.
func (r *Repo) Ignored(ctx context.Context, dir string) (func(name string) bool, error) {
	entries, err := r.paths(ctx, "--no-optional-locks", "status", "--porcelain", "-z", "--no-renames",
		"--ignored=matching", "--untracked-files=all", "--ignore-submodules", "--", dir)
	ignored := map[string]bool{}
	for _, entry := range entries {
		if name, ok := strings.CutPrefix(entry, "!! "); ok {
			ignored[strings.TrimSuffix(name, "/")] = true
		}
	}
	return func(name string) bool {
		for name = path.Join(dir, name); name != "." && name != "/"; name = path.Dir(name) {
			if ignored[name] {
				return true
			}
		}
		return false
	}, err
}
