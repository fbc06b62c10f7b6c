package demo

import (
	"cmp"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/timetable"
)

// timetable gives one of the cast a calendar file with the same hours on every working day.
func (st *stage) timetable(mailbox, name, title, from, to string) {
	st.do(func() error {
		var check fault.Check
		first, zone := st.today.AddDays(-14), st.owner.Zone()
		hours := ical.Details{Title: title, Zone: zone, Start: first.At(check.TimeOfDay("from", from), zone), End: first.At(check.TimeOfDay("to", to), zone)}
		file, err := ical.Write(ical.Calendar{Events: []ical.Event{{UID: "demo", Details: hours, RRule: "FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR;COUNT=100"}}})
		if err := cmp.Or(check.Err(), err); err != nil {
			return err
		}
		_, err = st.Timetables.Upload(st.ctx, st.cast[mailbox].User, timetable.Details{Name: name}, file)
		return err
	})
}
