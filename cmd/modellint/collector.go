package main

import (
	"os"
	"runtime/debug"
)

const (
	// gcPercent trades memory for time. Most runs end before they collect more than a few times.
	gcPercent = 400

	// softMemoryLimit makes the collector work harder before a large model needs a gigabyte. It refuses nothing.
	softMemoryLimit = 900 << 20
)

// setCollector sets what the user's environment has not.
func setCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(min(softMemoryLimit, roomUnderCaps()/4*3)))
	}
}
