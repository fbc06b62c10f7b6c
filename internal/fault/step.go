package fault

import "fmt"

// During names the step in which err happened, so that a logged failure says what was being done. It returns nil for
// nil. A refusal stays a refusal, and its reader does not see the step.
func During(step string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", step, err)
}
