package web_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

var views = []string{"day", "week", "month", "list"}

func TestWhoSeesWhat(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	court := c.Court("Court")
	c.Event(Class("Open class", "2027-01-05T10:00:00Z").With(JSON{"max_participants": 3}))
	c.Event(Class("Members' evening", "2027-01-05T12:00:00Z").With(JSON{"is_public": false}))
	c.Event(JSON{"title": "Disciplinary hearing", "description": "Confidential", "start": "2027-01-05T14:00:00Z", "end": "2027-01-05T15:00:00Z"}.With(OnCourts(court)))
	mia, block := c.Member("Mia"), c.Dates(c.Owner)[2]

	titles := func(p *Person) (titles []string) {
		for _, date := range c.Dates(p) {
			titles = append(titles, date.Title)
		}
		return titles
	}
	Equal(t, "a visitor", titles(w.Visitor()), []string{"Open class"})
	Equal(t, "an outsider", titles(w.User("Otto")), []string{"Open class"})
	Equal(t, "a member", titles(mia), []string{"Open class", "Members' evening", "Reserved"})
	for _, view := range views {
		query := "?date=2027-01-05&view=" + view
		w.Visitor().Open(c.Path+query).Shows("Open class", "3 places left").Hides("evening", "Disciplinary", "Reserved", "Owner of")
		c.Owner.Open("/embed/home"+query).Shows("Open class").Hides("evening", "Disciplinary", "Reserved")
		mia.Open(c.Path+query).Shows("Members' evening", "Reserved").Hides("Disciplinary")
		c.Owner.Open(c.Path + query).Shows("Disciplinary hearing")
	}
	mia.Open(c.PageOf(block)).Shows("Reserved").Hides("Disciplinary", "Confidential")
	mia.TryToBook(block).WantError(409, "NOT_BOOKABLE")
}

func TestOnlyTheEmbedMayBeFramed(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ancestors := func(p *Page) string {
		_, value, _ := strings.Cut(p.Header.Get("Content-Security-Policy"), "frame-ancestors ")
		return value + " " + p.Header.Get("X-Frame-Options")
	}
	for _, path := range []string{"/", c.Path, "/signin", "/nowhere", "/embed/nowhere"} {
		Equal(t, path, ancestors(w.Visitor().Open(path)), "'none' DENY")
	}
	embed := w.Visitor().Open("/embed/home?lang=es&theme=dark").Shows("Semana")
	Equal(t, "the embed", ancestors(embed), "* ")
	Equal(t, "its cookie", embed.Header.Get("Set-Cookie"), "")

	builder := c.Owner.Open(c.Path + "/settings/embed?view=list&lang=ko").Shows("/embed/home?lang=ko&amp;theme=light&amp;view=list")
	builder.Press("Save", Fields("sites", "https://a.example;script-src")).Shows("is not a website's address").Want(400)
	builder.Press("Save", Fields("sites", "WWW.Club.example/calendar\nhttp://localhost:3000"))
	Equal(t, "with sites", ancestors(w.Visitor().Open("/embed/home")), "'self' https://www.club.example http://localhost:3000 ")
}

func TestFiltersAndZones(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home", "Europe/London")
	first, second, cal := c.Court("One"), c.Court("Two"), c.Add(club.Coach, "Cal")
	c.Event(Class("Yoga", "2027-01-05T10:00:00Z").With(OnCourts(first)))
	c.Event(Class("Lesson", "2027-01-05T20:00:00Z").With(OnCourts(second)).With(JSON{"event_type": "COACHING_SLOT", "coach_id": cal.ID}))
	for query, want := range map[string][]string{
		"": {"Yoga", "Lesson"}, "resource=" + first: {"Yoga"}, "type=COACHING_SLOT": {"Lesson"}, "coach=" + cal.ID.String(): {"Lesson"},
		"coach=" + cal.ID.String() + "&resource=" + first: nil, "resource=gone": nil, "view=day&date=2027-01-06&tz=Asia/Seoul": {"Lesson"},
		"view=never&date=0000-00-00&tz=Mars": {"Yoga", "Lesson"},
	} {
		Equal(t, query, w.Visitor().Open("/embed/home?"+query).Texts(".chip b"), want)
	}
	w.Visitor().Open(c.Path+"?tz=Asia/Seoul").Shows("19:00–20:00", "Times are in Seoul time.").Follow("Show the club's time").Shows("10:00–11:00")
}

func TestHowTheGridIsDrawn(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home", "America/New_York")
	styles := func(query, selector string) (styles []string) {
		for _, chip := range c.Owner.Open(c.Path + "?" + query).Find(selector).EachIter() {
			place, _, _ := strings.Cut(chip.AttrOr("style", ""), ";--bg")
			styles = append(styles, strings.TrimSuffix(place, ";"))
		}
		return styles
	}
	c.Event(Class("Night", "2027-03-13T23:00:00-05:00").With(JSON{"end": "2027-03-14T04:00:00-04:00"}))
	c.Event(Class("Late", "2027-03-14T23:00:00-04:00"))
	short := c.Owner.Open(c.Path + "?view=day&date=2027-03-14").Texts(".axis span")
	Equal(t, "a 23-hour day", append(short[:3], fmt.Sprint(len(short))), []string{"00:00", "01:00", "03:00", "23"})
	Equal(t, "on it", styles("view=day&date=2027-03-14", ".chip"), []string{"--at:0;--for:180", "--at:1320;--for:60"})
	Equal(t, "overnight in the week", styles("date=2027-03-14", ".chip"), []string{"--at:1380;--for:60", "--at:0;--for:240", "--at:1380;--for:60"})

	c.Event(Class("First 01:00", "2027-11-07T01:00:00-04:00"))
	c.Event(Class("Second 01:00", "2027-11-07T01:00:00-05:00"))
	Equal(t, "a 25-hour day", styles("view=day&date=2027-11-07", ".chip"), []string{"--at:0;--for:60", "--at:60;--for:60"})
	Equal(t, "side by side in the week", styles("date=2027-11-07", ".chip"),
		[]string{"--at:0;--for:60;--column:0;--across:1;--columns:2", "--at:0;--for:60;--column:1;--across:1;--columns:2"})

	c.Event(JSON{"title": "Camp", "all_day": true, "start": "2027-02-02", "end": "2027-02-04"})
	Equal(t, "all-day in another zone", len(styles("date=2027-02-02&tz=Asia/Seoul", ".all-day .chip")), 2)

	c.Court("Court", JSON{"business_hours": []JSON{
		{"days_of_week": []string{"monday"}, "start_time": "09:00", "end_time": "12:00"},
		{"days_of_week": []string{"monday"}, "start_time": "14:30", "end_time": "18:00"},
	}})
	Equal(t, "closed hours", styles("view=day&date=2027-01-11", ".closed-time"), []string{"--at:180;--for:150"})
}

func TestABusyWeekBecomesABoard(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	for court := range 12 {
		id := c.Court(fmt.Sprint("Court ", court+1))
		for hour := range 5 {
			start := Start.Add(time.Duration(hour+1) * time.Hour).Format(time.RFC3339)
			c.Event(Class("Class", start).With(OnCourts(id)).With(JSON{"rrule": "FREQ=DAILY;COUNT=5"}))
		}
	}
	week := c.Owner.Open(c.Path)
	Equal(t, "cells and chips", []int{week.Find(".board-cell").Length(), week.Find(".board-cell .chip").Length()}, []int{12 * 7, 300})
}

func TestMarkupStaysText(t *testing.T) {
	t.Parallel()
	const markup = `<img src=x onerror="alert(1)">{title}</textarea>`
	w, smtp := WithMail(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API, JSON{"name": markup}).Want(200)
	kind := c.Owner.API("POST", c.API+"/resource-types", JSON{"name": markup}).ID()
	court := c.Court(markup, JSON{"resource_type_id": kind, "description": markup, "is_hireable": true})
	coach := c.Add(club.Owner, markup)
	event := c.Event(WeeklyClass(markup+"\r\nBcc: x@example.org", "2027-01-05T18:00:00Z", 2).With(OnCourts(court)).With(JSON{"description": markup, "coach_id": coach.ID}))
	date := event.Dates()[0]
	w.RunJobs() // Mails that wait together may be sent in either order.
	registration := coach.Book(date)
	c.Owner.API("PATCH", event.API, JSON{"title": markup}).Want(200)

	paths := []string{
		"/", "/inbox", "/bookings", "/account", "/registrations/" + registration.ID, c.PageOf(date), c.PageOf(date) + "/roster", event.Path,
		event.Path + "/edit", event.Path + "/delete", c.Path + "/events", c.Path + "/people", c.Path + "/resources", c.Path + "/resources/" + court,
		c.Path + "/resource-types/" + kind, c.Path + "/settings/general", c.Path + "/settings/embed", c.Path + "/hire", c.Path + "/me", c.Path + "/closures/new",
	}
	for _, view := range views {
		paths = append(paths, c.Path+"?date=2027-01-05&view="+view, "/embed/home?date=2027-01-05&view="+view)
	}
	for _, path := range paths {
		coach.Open(path).Shows(markup).Hides("<img src=x").Want(200)
	}
	mail := LastMail(w, smtp, coach.Email)
	Equal(t, "subject", mail.Subject, "Booked: "+markup+" Bcc: x@example.org")
	if strings.Contains(mail.Parts["text/html"], "<img") || mail.Header.Get("Bcc") != "" {
		t.Errorf("markup got into the mail: %v %s", mail.Header, mail.Parts["text/html"])
	}
}

func TestAPhoneListsADayOnceAndBeginsTheWeekAtToday(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Event(Class("Yoga", "2027-01-05T18:00:00Z").With(OnCourts(c.Court("Court 1"), c.Court("Court 2"))))
	visitor := w.Visitor()
	day := visitor.Open(c.Path + "?view=day&date=2027-01-05")
	Equal(t, "in the columns", day.Texts(".chip b"), []string{"Yoga", "Yoga"})
	Equal(t, "in the list", day.Texts(".chip:not(.is-copy) .where"), []string{"Court 1, 2"})

	const earlier = "Show earlier days of this week"
	w.Clock.Set(At("2027-01-07T09:00:00Z"))
	visitor.Open(c.Path).Hides(earlier) // Nothing else would be left to show.
	c.Event(Class("Judo", "2027-01-08T18:00:00Z"))
	week := visitor.Open(c.Path)
	Equal(t, "folded away", week.Texts(".is-earlier .chip b"), []string{"Yoga"})
	week.Follow(earlier).Shows("Yoga", "Judo")
}
