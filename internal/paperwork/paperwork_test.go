package paperwork_test

import (
	"slices"
	"testing"

	"dayloom/internal/club"
	. "dayloom/internal/testkit/apptest"
)

func TestADocumentIsAcceptedForEachPersonAndAgainWhenItChanges(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	waiver := c.API + "/documents/" + c.AddDocument("Waiver", "Play at your own risk.")
	dates, ana := c.Event(DailyClass(3, nil)).Dates(), c.Member("Ana")
	leo := ana.AddDependant("Leo", "")

	ana.TryToBook(dates[0]).WantError(409, "DOCUMENT_NEEDED")
	ana.API("POST", c.API+"/hires", JSON{"resource_id": c.Court("Court", JSON{"is_hireable": true}), "start": "2027-01-05T10:00:00Z", "minutes": 60}).
		WantError(409, "DOCUMENT_NEEDED")
	first := ana.API("POST", waiver+"/acceptances", JSON{}).Want(201).ID()
	ana.Book(dates[0])
	ana.TryToBookFor(leo, dates[0]).WantError(409, "DOCUMENT_NEEDED")
	c.Member("Ben").API("POST", waiver+"/acceptances", JSON{"for_user_id": leo}).Want(404)
	ana.API("POST", waiver+"/acceptances", JSON{"for_user_id": leo}).Want(201)
	ana.BookFor(leo, dates[0])

	c.Owner.API("PATCH", waiver, JSON{"title": "Our waiver"}).Want(200)
	ana.Book(dates[1])
	c.Owner.API("PATCH", waiver, JSON{"body": "Bring shoes."}).Want(200)
	ana.TryToBook(dates[2]).WantError(409, "DOCUMENT_NEEDED")
	ana.Open(c.Path+"/acceptances/"+first).Shows("Play at your own risk.", "Accepted for Ana by Ana").Hides("Bring shoes.")

	onPaper := c.Owner.API("POST", waiver+"/acceptances", JSON{"for_user_id": ana.ID}).Want(201).ID()
	c.Owner.Open(c.Path + "/acceptances/" + onPaper).Shows("Signed on paper for Ana")
	ana.Book(dates[2])
}

func TestTheWaitlistPassesOverWhoeverLacksADocument(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	date, ana, ben := c.Event(DailyClass(1, Places(1))).Dates()[0], c.Member("Ana"), c.Member("Ben")
	place := ana.Book(date)
	inLine := As[Registration](ben.API("POST", "/api/v1/occurrences/"+date.ID+"/registrations", JSON{"waitlist": true}).Want(201))
	waiver := c.AddDocument("Waiver", "Play at your own risk.")
	ana.Cancel(place)
	Equal(t, "without it", ben.Reload(inLine).Status, "WAITLISTED")
	Equal(t, "he is told", slices.Contains(ben.Notices(), "Needed for your waitlist place: Waiver"), true)

	ben.API("POST", c.API+"/documents/"+waiver+"/acceptances", JSON{}).Want(201)
	w.Must(w.Tick(t.Context()))
	Equal(t, "with it", ben.Reload(inLine).Status, "OFFERED")
}

func TestQuestionsAreRequiredAndOnlySomeReachTheCoach(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	coach, ana := c.Add(club.Coach, "Cho"), c.Member("Ana")
	ask := func(question JSON) string { return c.Owner.API("POST", c.API+"/questions", question).Want(201).ID() }
	allergy := ask(JSON{"label": "Allergy", "kind": "text", "is_required": true, "on_roster": true})
	size := ask(JSON{"label": "Shirt", "kind": "choice", "choices": []string{"Small", "Large"}})
	date := c.Event(DailyClass(1, JSON{"coach_id": coach.ID})).Dates()[0]
	answer := func(questionID, value string) *Reply {
		return ana.API("PATCH", c.API+"/details", JSON{"people": []JSON{{"answers": []JSON{{"question_id": questionID, "value": value}}}}})
	}

	ana.TryToBook(date).WantError(409, "DETAILS_NEEDED")
	answer(size, "Huge").Want(400)
	answer(size, "Large").Want(204)
	answer(allergy, "Peanuts").Want(204)
	ana.Book(date)
	coach.Open(c.PageOf(date)+"/roster").Shows("Allergy: Peanuts", "First visit").Hides("Large")
	coach.API("GET", c.API+"/details?for_user_id="+ana.ID.String(), nil).Want(404)
	c.Owner.Open(c.Path+"/people/"+ana.ID.String()).Shows("Peanuts", "Large")
}
