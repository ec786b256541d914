package git

import (
	"context"
	"fmt"
	"os/exec"
	"slices"
)

// leastForJobs is the oldest git that is known to honour both GIT_CONFIG_COUNT, which passes a
// Remote's token, and -c safe.directory, which AnyOwner rests on.
var leastForJobs = []int{2, 39}

// BlameVersion adds to the failure of a job that the installed git is too old, if it is.
func BlameVersion(ctx context.Context, failure error) error {
	banner, _ := exec.CommandContext(ctx, "git", "version").Output() // without git there is no version to blame
	return blameVersion(string(banner), failure)
}

func blameVersion(banner string, failure error) error {
	var major, minor int
	_, err := fmt.Sscanf(banner, "git version %d.%d", &major, &minor)
	if err != nil || slices.Compare([]int{major, minor}, leastForJobs) >= 0 {
		return failure
	}
	return fmt.Errorf("%w\nThis job has git %d.%d, and the Action needs %d.%d or later; install that before the checkout",
		failure, major, minor, leastForJobs[0], leastForJobs[1])
}
