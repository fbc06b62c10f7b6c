package calendar

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const maxShifts = 50

// Shift is one row of business hours, on the club's wall clock.
type Shift struct {
	Weekdays   []time.Weekday
	Start, End span.TimeOfDay
}

// Hours is when a resource is open. With no shifts it is always open.
type Hours []Shift

// Open returns the open time inside window.
func (h Hours) Open(window span.Span, zone *time.Location) []span.Span {
	if len(h) == 0 {
		return []span.Span{window}
	}
	var open []span.Span
	for day, last := span.DateOf(window.Start.In(zone)), span.DateOf(window.End.In(zone)); day <= last; day++ {
		for _, shift := range h {
			if slices.Contains(shift.Weekdays, day.Weekday()) {
				open = append(open, span.Span{Start: day.At(shift.Start, zone), End: day.At(shift.End, zone)}.Clip(window))
			}
		}
	}
	return span.Merge(open)
}

// Covers reports whether the resource is open for all of s.
func (h Hours) Covers(s span.Span, zone *time.Location) bool {
	open := h.Open(s, zone)
	return len(open) == 1 && open[0].Equal(s)
}

// HoursInput is a Shift as people and programs write it.
type HoursInput struct {
	DaysOfWeek []string `json:"days_of_week"`
	StartTime  string   `json:"start_time"`
	EndTime    string   `json:"end_time"`
}

// WeekdayName is the day's name in HoursInput, such as "monday".
func WeekdayName(day time.Weekday) string { return strings.ToLower(day.String()) }

func (h Hours) Input() []HoursInput {
	rows := make([]HoursInput, len(h))
	for i, shift := range h {
		rows[i] = HoursInput{StartTime: shift.Start.String(), EndTime: shift.End.String()}
		for _, day := range shift.Weekdays {
			rows[i].DaysOfWeek = append(rows[i].DaysOfWeek, WeekdayName(day))
		}
	}
	return rows
}

func checkHours(check *fault.Check, rows []HoursInput) Hours {
	if len(rows) > maxShifts {
		check.Fail("business_hours", i18n.N("invalid.too_many", maxShifts))
		return nil
	}
	hours := make(Hours, len(rows))
	for i, row := range rows {
		path := fmt.Sprintf("business_hours[%d].", i)
		hours[i] = Shift{
			Weekdays: checkWeekdays(check, path+"days_of_week", row.DaysOfWeek),
			Start:    check.TimeOfDay(path+"start_time", row.StartTime),
			End:      check.TimeOfDay(path+"end_time", row.EndTime),
		}
		if hours[i].End <= hours[i].Start {
			check.Fail(path+"end_time", i18n.T("resource.closes_before_opening"))
		}
	}
	return hours
}

func checkWeekdays(check *fault.Check, path string, names []string) []time.Weekday {
	var known []string
	for day := range time.Weekday(7) {
		known = append(known, WeekdayName(day))
	}
	var days []time.Weekday
	for _, name := range names {
		name = fault.OneOf(check, path, strings.ToLower(strings.TrimSpace(name)), known...)
		days = append(days, time.Weekday(slices.Index(known, name)))
	}
	if len(days) == 0 {
		check.Fail(path, i18n.T("resource.no_weekday"))
	}
	slices.Sort(days)
	return slices.Compact(days)
}

func shiftOf(row sqlc.BusinessHour) Shift {
	shift := Shift{Start: row.StartMinute, End: row.EndMinute}
	for _, day := range row.Weekdays {
		shift.Weekdays = append(shift.Weekdays, time.Weekday(day))
	}
	return shift
}

func replaceHours(ctx context.Context, tx *db.Tx, resource Resource) error {
	if err := tx.BusinessHoursDelete(ctx, resource.ClubID, resource.ID); err != nil {
		return err
	}
	for position, shift := range resource.Hours {
		row := sqlc.BusinessHoursInsertParams{
			ClubID: resource.ClubID, ResourceID: resource.ID, Position: position, StartMinute: shift.Start, EndMinute: shift.End,
		}
		for _, day := range shift.Weekdays {
			row.Weekdays = append(row.Weekdays, int(day))
		}
		if err := tx.BusinessHoursInsert(ctx, row); err != nil {
			return err
		}
	}
	return nil
}
