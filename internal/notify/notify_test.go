package notify_test

import (
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func TestRemindersComeOnceAndMailIsAChoice(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	c := w.Club("home")
	date := c.Event(Class("Class", "2027-01-05T18:00:00Z")).Dates()[0]
	ana, bo, gone := c.Member("Ana"), c.Member("Bo"), c.Member("Gone")
	bo.Open("/account").Submit("/account/mail", Fields("topics", "reminder")).Shows("Saved.")
	ana.Book(date)
	bo.Book(date)
	gone.Cancel(gone.Book(date))

	w.Clock.Set(At("2027-01-05T15:59:00Z"))
	w.Must(w.Tick(t.Context()))
	Equal(t, "too early", ana.Notices(), []string{"Booked: Class"})
	w.Clock.Advance(time.Minute)
	processes := []*World{w, w.SecondProcess()}
	AtOnce(4, func(i int) error { return processes[i%2].Tick(t.Context()) })
	Equal(t, "Ana", ana.Notices(), []string{"Booked: Class", "Coming up: Class"})
	Equal(t, "after cancelling", len(gone.Notices()), 2)
	w.RunJobs()
	Equal(t, "mails", []int{len(smtp.To(ana.Email)), len(smtp.To(bo.Email))}, []int{2, 1})
}
