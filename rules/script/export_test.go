package script

import (
	"testing"
	"time"
)

// LiftTimeLimit lets a script of this test reach its last step, however slow the machine is.
func LiftTimeLimit(t *testing.T) {
	usual := maxTime
	maxTime = time.Hour
	t.Cleanup(func() { maxTime = usual })
}
