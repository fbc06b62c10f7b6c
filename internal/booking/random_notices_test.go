package booking_test

import (
	"slices"

	"github.com/google/uuid"
)

// checkNotices wants a notice for everybody whose booking or lesson the step has changed, unless they took it.
func checkNotices(s step) {
	told := map[uuid.UUID][]string{}
	for _, notice := range s.after.notices {
		if slices.Contains(s.before.notices, notice) {
			continue
		}
		if slices.Contains(told[notice.UserID], notice.Text) {
			s.T.Errorf("%s was told twice: %s", s.after.person(notice.UserID).Name, notice.Text)
		}
		told[notice.UserID] = append(told[notice.UserID], notice.Text)
	}
	wantTold := func(userID uuid.UUID, what string, d dateRow) {
		if userID != s.actor && len(told[userID]) == 0 {
			s.T.Errorf("%s was not told of %s: %s at %v", s.after.person(userID).Name, what, d.Title, d.Start)
		}
	}
	wantCoachTold := func(coachID uuid.UUID, what string, d dateRow) {
		if s.after.person(coachID).Coaches {
			wantTold(coachID, what, d)
		}
	}
	for _, place := range s.after.places {
		was, dates := s.before.place(place.ID), s.after.datesOf(place)
		if place.Status != was.Status {
			wantTold(place.UserID, "a place that is now "+place.Status, dates[0])
		}
		if place.isHeld() != was.isHeld() && dates[0].IsLesson {
			wantCoachTold(dates[0].CoachID, "a student who is now "+place.Status, dates[0])
		}
		if at := slices.IndexFunc(dates, s.hasChanged); at >= 0 && was.isLive() {
			wantTold(place.UserID, "a changed date", dates[at])
		}
	}
	for _, d := range s.after.dates {
		if s.hasChanged(d) && d.End.After(s.after.now) {
			wantCoachTold(d.CoachID, "a change to what they coach", d)
			if was := s.before.date(d.ID); was.isOn() {
				wantCoachTold(was.CoachID, "a change to what they coached", d)
			}
		}
	}
}

// hasChanged reports whether the step has added, cancelled or altered a date that was not over.
func (s step) hasChanged(d dateRow) bool {
	was := s.before.date(d.ID)
	if d.isOn() && !was.isOn() {
		return d.Start.After(s.after.now)
	}
	isOver := !d.End.After(s.after.now) && !was.End.After(s.after.now)
	return was.isOn() && !isOver && (!d.isOn() || !d.isAsBefore(was))
}
