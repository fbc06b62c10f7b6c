package demo

import (
	"github.com/google/uuid"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/family"
	"dayloom/internal/paperwork"
)

// child gives one of the cast a dependant of this age.
func (st *stage) child(guardian, name string, age int) (id uuid.UUID) {
	st.do(func() error {
		parent := st.cast[guardian]
		born := st.today.UTC().AddDate(-age, -3, 0).Format("2006-01-02")
		child, err := st.Family.Add(st.ctx, parent.User, family.DependantInput{Name: name, BirthDate: born})
		if err != nil {
			return err
		}
		id = child.ID
		parent.User, err = st.DB.UserGet(st.ctx, parent.User.ID)
		st.cast[guardian] = parent
		return err
	})
	return id
}

// enrol books a guardian's children on the event's next date.
func (st *stage) enrol(event calendar.Event, guardian string, children ...uuid.UUID) {
	for _, date := range st.next(event, 1) {
		st.do(func() error {
			_, err := st.Bookings.BookGroup(st.ctx, st.cast[guardian].User, date.ID, booking.Group{UserIDs: children})
			return err
		})
	}
}

// askOnRoster adds a question that coaches see. It is optional, so that the demo's people can book at once.
func (st *stage) askOnRoster(label string) {
	st.do(func() error {
		_, err := st.Paperwork.SaveQuestion(st.ctx, st.owner, uuid.Nil, paperwork.QuestionInput{Label: label, Kind: paperwork.Text, OnRoster: true})
		return err
	})
}
