package web_test

import (
	"testing"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

func TestADatesPageOffersEachReaderWhatTheyCameFor(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	coach := c.Add(club.Coach, "Cleo")
	page := c.PageOf(c.Event(Class("Yoga", "2027-01-05T18:00:00Z").With(JSON{"coach_id": coach.ID, "free_cancel_min": 10080})).Dates()[0])
	const main = "main .button.primary"
	Equal(t, "the coach's", coach.Open(page).Hides("Book my place").Texts(main), []string{"Roster · 0 booked"})
	Equal(t, "the owner's", c.Owner.Open(page).Shows("Book my place").Texts(main), []string{"Roster · 0 booked"})
	Equal(t, "a member's", c.Member("Ana").Open(page).Shows("Free").Hides("returns no money").Texts(main), []string{"Book my place"})
}

func TestSigningUpNamesOnlyAPublicDate(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	public := c.Event(Class("Yoga", "2027-01-05T18:00:00Z")).Dates()[0]
	private := c.Event(Class("Judo", "2027-01-06T18:00:00Z").With(JSON{"is_public": false})).Dates()[0]
	const purpose = "Tue 5 Jan 2027, 18:00–19:00"
	w.Visitor().Open(c.PageOf(public)).Follow("Sign up and book").Shows("Yoga", purpose).Submit("/signup", Fields("name", "Vera")).Shows(purpose)
	w.Visitor().Open("/signup?book=" + private.ID).Shows("Create an account").Hides("Judo")
}

func TestADatesPageLeadsToTheNextDatesThatItsReaderMaySee(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(WeeklyClass("Yoga", "2027-01-05T18:00:00Z", 3).With(Places(1)))
	dates, ana := event.Dates(), c.Member("Ana")
	ana.Book(dates[1])
	c.Owner.API("PATCH", event.API+"?scope=this&occurrence_id="+dates[2].ID, JSON{"is_public": false}).Want(200)
	Equal(t, "a member's", ana.Open(c.PageOf(dates[0])).Texts(".list p"), []string{"Full", "1 place left"})
	Equal(t, "a visitor's", w.Visitor().Open(c.PageOf(dates[0])).Texts(".list p"), []string{"Full"})
}
