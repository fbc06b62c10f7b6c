package web_test

import (
	"testing"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

func TestTodayLeadsStaffAndCoachesToTheirRosters(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, elsewhere := w.Club("home"), w.Club("away")
	coach, ana := c.Add(club.Coach, "Cleo"), c.Member("Ana")
	price := c.Owner.API("POST", c.API+"/products", JSON{"category": "CALENDAR_EVENT", "name": "Ticket", "price_in_cents": 500}).Want(201).ID()
	ana.Book(c.Event(Class("Yoga", "2027-01-04T18:00:00Z").With(JSON{"coach_id": coach.ID, "max_participants": 8, "product_id": price})).Dates()[0])
	c.Event(Class("Judo", "2027-01-04T19:00:00Z"))
	c.Event(Class("Boxing", "2027-01-06T19:00:00Z"))
	c.Event(Class("Open slot", "2027-01-05T12:00:00Z").With(JSON{"event_type": "COACHING_SLOT", "coach_id": coach.ID}))
	elsewhere.Event(Class("Fencing", "2027-01-04T18:00:00Z"))
	const rosters = `a[href$="/roster"]`

	today := c.Owner.Open("/").Shows("1 of 8 booked", "Cleo").Hides("Your day")
	Equal(t, "the owner's rosters", today.Texts(rosters), []string{"Yoga", "Judo", "Boxing"})
	today.Follow("1 payment to collect").Shows("Ana")

	today = coach.Open("/").Hides("to collect", "Your day")
	Equal(t, "the coach's rosters", today.Texts(rosters), []string{"Yoga"})
	today.Follow("Yoga").Shows("Ana", "Check in")

	Equal(t, "a member's rosters", ana.Open("/").Shows("Yoga").Hides("Judo", "to collect").Find(rosters).Length(), 0)
}

func TestANewClubIsShownItsFirstSteps(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	const done = ".first-steps .is-done a"
	Equal(t, "steps done at first", c.Owner.Open("/").Shows("Put a class on the calendar").Find(done).Length(), 0)
	c.Court("North")
	c.Event(Class("Yoga", "2027-01-05T18:00:00Z"))
	Equal(t, "steps done", c.Owner.Open("/").Texts(done), []string{"Add a court or room", "Put a class on the calendar"})
	c.Member("Ana")
	c.Owner.Open("/").Hides("Put a class on the calendar")
}

func TestMyBookingsBeginWithTheNextDate(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	ana := c.Member("Ana")
	ana.Book(c.Event(Class("Yoga", "2027-01-05T18:00:00Z")).Dates()[0])
	ana.Book(c.Event(Class("Judo", "2027-01-06T18:00:00Z")).Dates()[0])
	ana.Cancel(ana.Book(c.Event(Class("Boxing", "2027-01-07T18:00:00Z")).Dates()[0]))
	page := ana.Open("/bookings")
	Equal(t, "coming up", page.Texts(".list-link"), []string{"Yoga", "Judo"})
	Equal(t, "all", page.Follow("All bookings").Texts(".list-link"), []string{"Boxing", "Judo", "Yoga"})
}

func TestAWrongAddressKeepsTheMenu(t *testing.T) {
	t.Parallel()
	page := New(t).User("Ana").Open("/no-such-page").Shows("Nothing here")
	page.Want(404)
	Equal(t, "menus", page.Find("#menu").Length(), 1)
}

func TestAMembersTodayHasCreditsDebtsAndWhatToBookAgain(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	ana := c.Member("Ana")
	GrantCredits(c, ana, 4, "2027-06-01T00:00:00Z")
	course := JSON{"registration_type": "PER_SERIES", "product_id": AddProduct(c, "CALENDAR_EVENT", 9000), "credit_cost": nil}
	ana.Book(c.Event(WeeklyClass("Juniors", "2027-01-05T17:00:00Z", 10).With(course)).Dates()[0])
	yoga := c.Event(WeeklyClass("Yoga", "2027-01-06T18:00:00Z", 3)).Dates()
	ana.Book(yoga[0])

	today := ana.Open("/").Shows("4 credits", "You owe $90.00", "Book again")
	Equal(t, "rows", today.Texts(`.list-link[href*="/o/"]`), []string{"Juniors", "Yoga", "Yoga"})
	Equal(t, "the next date", today.Find(`a[href="`+c.PageOf(yoga[1])+`"]`).Length(), 1)
	c.Owner.Open("/").Shows("1 payment to collect", "$90.00")
}
