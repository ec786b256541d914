package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/modellint/modellint/internal/config"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/lint"
)

// workspace is the root that a command works in, with its arguments made relative to it.
type workspace struct {
	root     *os.Root
	paths    []string
	config   string // empty for the default
	configFS fs.FS  // set if the config lies outside the root
	ignored  func(path string) bool
}

// openWorkspace finds the root. The caller closes it.
func (p *process) openWorkspace(_ context.Context, configFile string, args []string) (*workspace, error) {
	dir := p.findRoot()
	if filepath.Base(configFile) == config.FileName {
		dir = filepath.Dir(p.absolute(configFile))
	}
	w := &workspace{}
	for _, arg := range args {
		path, inside := relativeTo(dir, p.absolute(arg))
		if !inside {
			return nil, fmt.Errorf("%s lies outside the root %s; run modellint from that file's own repository", arg, dir)
		}
		w.paths = append(w.paths, path)
	}
	if configFile != "" {
		var inside bool
		if w.config, inside = relativeTo(dir, p.absolute(configFile)); !inside {
			w.config, w.configFS = filepath.Base(configFile), os.DirFS(filepath.Dir(p.absolute(configFile)))
		}
	}
	var err error
	w.root, err = os.OpenRoot(dir)
	return w, err
}

func (w *workspace) close() { _ = w.root.Close() } // nothing is left to flush

// project reads the config.
func (w *workspace) project() (*project.Project, error) {
	configFS := w.configFS
	if configFS == nil {
		configFS = w.root.FS()
	}
	settings, err := config.Read(configFS, w.config)
	if err != nil {
		return nil, err
	}
	return &project.Project{FS: w.root.FS(), Config: settings, Limits: settings.Limits, Ignored: w.ignored}, nil
}

// findRoot returns the directory of the nearest config, else git's top level, else the working directory.
func (p *process) findRoot() string {
	for dir := p.dir; ; dir = filepath.Dir(dir) {
		if p.exists(filepath.Join(dir, config.FileName)) || p.exists(filepath.Join(dir, ".git")) {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return p.dir
		}
	}
}

func (p *process) absolute(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(p.dir, path)
}

func (p *process) exists(path string) bool {
	_, err := os.Lstat(p.absolute(path))
	return err == nil
}

func relativeTo(dir, path string) (string, bool) {
	relative, err := filepath.Rel(dir, path)
	return filepath.ToSlash(relative), err == nil && filepath.IsLocal(relative)
}

func (p *process) check(ctx context.Context, flags checkFlags, args []string) (*lint.Result, error) {
	overrides, err := flags.overrides()
	if err != nil {
		return nil, err
	}
	shard, err := parseShard(flags.shard)
	if err != nil {
		return nil, err
	}
	if flags.against != "" {
		return nil, errors.New("--against needs git, which is not wired in")
	}
	w, err := p.openWorkspace(ctx, flags.config, args)
	if err != nil {
		return nil, err
	}
	defer w.close()
	progress, done := p.progress()
	defer done()
	return lint.Check(ctx, w.root.FS(), lint.Options{
		Paths: w.paths, Config: w.config, ConfigFS: w.configFS, Ignored: w.ignored, TrustConfig: flags.trustConfig,
		Mission: overrides.Mission, Set: overrides.Parameters, Shard: shard, Progress: progress,
	})
}
