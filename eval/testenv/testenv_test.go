package testenv

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

// recorder notes how a test would have ended.
type recorder struct {
	testing.TB
	skipped, failed string
}

func (r *recorder) Skipf(format string, args ...any)  { r.skipped = fmt.Sprintf(format, args...) }
func (r *recorder) Fatalf(format string, args ...any) { r.failed = fmt.Sprintf(format, args...) }

func TestWhatIsMissingSkipsWithTheReason(t *testing.T) {
	t.Setenv("SIGCALC_NO_SKIP", "")
	test := &recorder{TB: t}
	Program(test, "no-such-program")
	assert.Contains(t, test.skipped, "no-such-program")
	Python(test, "json", "no_such_module")
	assert.Contains(t, test.skipped, "no_such_module")
	assert.Empty(t, test.failed)
}

func TestSkippingCanBeForbidden(t *testing.T) {
	t.Setenv("SIGCALC_NO_SKIP", "1")
	test := &recorder{TB: t}
	Program(test, "no-such-program")
	assert.Contains(t, test.failed, "no-such-program")
	assert.Empty(t, test.skipped)
}

func TestWhatIsThereIsFound(t *testing.T) {
	assert.FileExists(t, Program(t, "go"))
	assert.FileExists(t, Python(t, "json"))
}
