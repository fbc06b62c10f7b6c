package club

import "dayloom/internal/fault"

const maxReasonLength = 500

// CheckReason tidies the club's reason for a cancellation, which may be empty.
func CheckReason(reason string) (string, error) {
	var check fault.Check
	reason = check.OptionalLine("reason", reason, maxReasonLength)
	return reason, check.Err()
}

// Reason is CheckReason for a change that people may also make for themselves. Only staff speak for the club.
func (a Actor) Reason(reason string) (string, error) {
	if !a.Is(Staff) {
		return "", nil
	}
	return CheckReason(reason)
}
