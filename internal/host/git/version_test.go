package git

import (
	"errors"
	"strings"
	"testing"
)

func TestOnlyAnOldGitIsBlamed(t *testing.T) {
	failure := errors.New("the base cannot be had")
	for banner, old := range map[string]bool{
		"git version 2.30.2\n": true, "git version 2.9.5\n": true, "git version 2.37.1 (Apple Git-137.1)\n": true,
		"git version 2.39.5\n": false, "git version 2.45.1.windows.1\n": false, "git version 3.0.0\n": false, "": false,
	} {
		if err := blameVersion(banner, failure); !errors.Is(err, failure) || strings.Contains(err.Error(), "needs 2.39") != old {
			t.Errorf("%q: %v", banner, err)
		}
	}
}
