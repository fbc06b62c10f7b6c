package quota

import (
	"reflect"
	"slices"

	"dayloom/internal/audit"
)

// changeEntry says what saving a quota changed. A new one has no period before.
func changeEntry(before, after Quota) audit.Entry {
	fields := limitFields(before, after)
	if before.Per == "" {
		return audit.Entry{Action: audit.QuotaAdded, Fields: fields}
	}
	fields.Note("quota_conditions", !appliesAlike(before, after))
	return audit.Entry{Action: audit.QuotaChanged, Fields: fields}
}

func limitFields(before, after Quota) (fields audit.Fields) {
	fields.Count("max_minutes", before.MaxMinutes, after.MaxMinutes)
	fields.Count("max_bookings", before.MaxBookings, after.MaxBookings)
	fields.Compare("per", string(before.Per), string(after.Per))
	return fields
}

func appliesAlike(a, b Quota) bool {
	hasSameHours := slices.Equal(a.Hours.DaysOfWeek, b.Hours.DaysOfWeek) &&
		reflect.DeepEqual(a.Hours.StartTime, b.Hours.StartTime) && reflect.DeepEqual(a.Hours.EndTime, b.Hours.EndTime)
	return hasSameHours && slices.Equal(a.TierIDs, b.TierIDs) && slices.Equal(a.ResourceIDs, b.ResourceIDs)
}
