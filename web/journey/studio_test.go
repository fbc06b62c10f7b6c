package journey_test

import (
	"regexp"
	"strings"
	"testing"

	"dayloom/internal/testkit/browser"

	. "dayloom/internal/testkit/apptest"
)

// studio begins on Monday 4 January 2027, at 04:00 in New York.
type studio struct {
	*site
	tess *browser.Tab // a student, on her phone
}

func TestAYogaStudio(t *testing.T) {
	s := &studio{site: setUp(t, setup{language: "en", kind: "studio", name: "Stillwater", zone: "America/New_York", currency: "usd"})}
	s.setsItsPrices()
	s.entersTheTimetableBeforeTheTeachersSignIn()
	s.asksForAWaiver()
	s.aNewcomerHasAFreeFirstClass()
	s.chargesForAWastedPlace()
	s.findsASubstitute()
	s.sellsAPackToAWalkIn()
	s.theWalkInSignsUpLater()
	s.aMemberPauses()
	s.neverMentionsCourts()
	s.CheckInvariants()
}

var teachers = []string{"Jude", "Kim", "Lou"}

func addressOf(name string) string { return strings.ToLower(name) + "@example.org" }

func (s *studio) setsItsPrices() {
	o := s.owner
	o.Go("Money", "Prices", "Add a price")
	o.Fill("name", "Drop-in", "price_in_cents", "22")
	o.Go("Save", "Add a price")
	o.Fill("name", "Ten classes", "price_in_cents", "180")
	o.Tick("category", "CREDIT_PACK")
	o.Go("Save", "Offer a free first class", "Save")
	for _, pass := range []struct{ name, price, limit string }{{"Unlimited", "159", ""}, {"Eight a month", "120", "8"}} {
		o.Go("Add a membership")
		o.Fill("name", pass.name, "price_in_cents", pass.price)
		o.Click("What it includes")
		o.Tick("includes[0].product_ids", "Drop-in")
		o.Fill("includes[0].limit", pass.limit, "includes[0].per", "month")
		o.Go("Save")
	}
	s.tess = s.phone()
	s.tess.Sees("$22.00", "$180.00", "$159.00 a month", "8 a month", "First class")
}

func (s *studio) entersTheTimetableBeforeTheTeachersSignIn() {
	o := s.owner
	o.Go("People")
	for _, name := range teachers {
		o.Go("Add a person")
		o.Fill("name", name, "email", addressOf(name), "role", "coach")
		o.Submit()
		o.Go("People")
	}
	o.Go("Today", "Put a class on the calendar")
	o.Fill("date", "2027-01-04", "frequency", "weekly", "max_participants", "12")
	o.Choose("product_id", "Drop-in")
	o.Tick("weekdays", "1", "2", "3", "4", "5")
	for i, class := range []struct{ title, start string }{{"Sunrise", "07:00"}, {"Hatha", "17:30"}, {"Yin", "19:00"}} {
		o.Fill("title", class.title, "start", class.start)
		o.Choose("coach_id", teachers[i])
		o.Go("Save and add another")
	}
	s.tess.Go("Calendar")
	Equal(s.t, "classes in the week", browser.Eval[int](s.tess, `document.querySelectorAll(".chip").length`), 15)
}

func (s *studio) open(tab *browser.Tab, day, class string) {
	tab.Open(s.club + "?view=day&date=2027-01-" + day)
	tab.Go(class)
}

func (s *studio) asksForAWaiver() {
	o, tess := s.owner, s.tess
	o.Go("Settings", "Forms", "Add a document")
	o.Fill("title", "Waiver", "body", "I practise at my own risk.")
	o.Go("Save")

	tess.Go("Shop", "Sign in to buy", "Create an account")
	signUp(tess, "Tess", addressOf("Tess"))
	tess.GoOn(`[aria-label^="Buy: Unlimited"]`)
	o.Go("People", "Tess", "Card")
	bookAccepting := func(day, text string) {
		s.open(tess, day, "Hatha")
		tess.Submit()
		tess.Sees(text)
		tess.Click("accept it")
		tess.Submit()
		tess.Sees("You have a place")
	}
	bookAccepting("05", "at my own risk")
	o.Go("Settings", "Forms", "Waiver")
	o.Fill("body", "I will tell my teacher of any injury.")
	o.Go("Save")
	bookAccepting("06", "any injury")
}

func (s *studio) aNewcomerHasAFreeFirstClass() {
	nia := s.phone()
	s.open(nia, "08", "Yin")
	nia.Sees("Your first class is free")
	nia.GoOn(`main a[href^="/signup"]`)
	signUp(nia, "Nia", addressOf("Nia"))
	nia.Go("Book my first class")
	nia.Click("accept it")
	nia.Submit()
	nia.Sees("You have a place")
}

func (s *studio) chargesForAWastedPlace() {
	o, tess := s.owner, s.tess
	o.Go("Settings", "Booking rules")
	o.Click("Fees for wasted places")
	o.Fill("free_cancel_min", "720", "late_cancel_fee_in_cents", "10", "no_show_fee_in_cents", "10")
	o.Go("Save")
	for _, class := range []string{"Sunrise", "Hatha"} {
		s.open(tess, "04", class)
		tess.Sees("$10.00")
		tess.Submit()
	}
	s.wait("2027-01-04T12:10:00Z")
	tess.Open(tess.URL())
	tess.Go("Cancel my booking")
	o.Go("Today", "Sunrise")
	o.Click("No-show")
	o.Until(`document.querySelector('[aria-pressed="true"]')`)
	tess.Go("Today")
	tess.Sees("You owe $20.00")
}

func (s *studio) findsASubstitute() {
	o := s.owner
	s.open(o, "05", "Hatha")
	o.Go("Edit")
	o.Choose("coach_id", "Lou")
	o.Go("Save", "Go ahead and save")
	s.inbox(s.tess, "who teaches Hatha", "Lou")
	Equal(s.t, "the teachers' mail", []string{s.lastMail(addressOf("Kim")).Subject, s.lastMail(addressOf("Lou")).Subject},
		[]string{"You are no longer teaching: Hatha", "You are teaching: Hatha"})
}

func (s *studio) sellsAPackToAWalkIn() {
	s.wait("2027-01-04T22:20:00Z")
	o := s.owner
	o.Go("Today", "Hatha")
	o.Click("Add a walk-in")
	o.Fill("name", "Will", "email", addressOf("Will"))
	o.ClickOn(`details form[action$="/roster"] button`)
	o.Sees("First visit")
	o.GoOn("a.sell")
	o.GoIn("Ten classes", `[value="cash"]`)
	o.Sees("9 credits left")
}

func (s *studio) theWalkInSignsUpLater() {
	s.RunJobs() // His receipt goes first, so that his latest mail is the link.
	will := s.phone()
	will.Go("Sign in", "Create an account")
	signUp(will, "Will Cole", addressOf("Will"))
	will.Sees("Open the link that we mailed you")
	will.Open(s.URL + s.lastMail(addressOf("Will")).Path())
	will.Open(s.URL)
	will.Sees("9 credits", "Hatha")
	s.owner.Go("People")
	Equal(s.t, "people called Will", strings.Count(browser.Eval[string](s.owner, `document.querySelector("main").innerText`), "Will"), 1)
}

func (s *studio) aMemberPauses() {
	tess := s.tess
	tess.Click("Menu")
	tess.Go("Tess", "My membership", "Pause")
	tess.Fill("from", "2027-01-18", "to", "2027-02-16")
	tess.Go("See what changes", "Pause for 30 days")
	tess.Sees("Paused: 18 Jan 2027 – 16 Feb 2027")
}

func (s *studio) neverMentionsCourts() {
	foreign := regexp.MustCompile(`(?i)\b(court|league|study|plan)`)
	for _, entry := range []string{"Today", "Calendar", "People", "Money", "Settings", "My bookings", "Inbox"} {
		s.owner.Go(entry)
		Equal(s.t, "on "+entry, foreign.FindString(browser.Eval[string](s.owner, "document.body.innerText")), "")
	}
}
