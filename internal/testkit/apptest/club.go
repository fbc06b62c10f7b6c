package apptest

import (
	"bytes"
	"image"
	"image/png"
	"net/http"
	"slices"
	"time"

	"dayloom/db"
	"dayloom/internal/club"
)

// Club is a club with its owner, and short ways to fill it through the API.
type Club struct {
	club.Club
	Owner *Person
	API   string // the start of its API paths
	Path  string // the start of its pages' paths

	w         *World
	courtType string
}

// Club makes an open club in UTC, or in the zone given. Its owner is not an admin.
func (w *World) Club(shortName string, zone ...string) *Club {
	w.T.Helper()
	settings := club.DefaultSettings()
	settings.ShortName, settings.Name, settings.Timezone = shortName, "Club "+shortName, append(zone, "UTC")[0]
	owner := w.User("Owner of " + shortName)
	actor, err := db.Get(w.T.Context(), w.DB, func(tx *db.Tx) (club.Actor, error) { return club.Insert(w.T.Context(), tx, owner.User, settings) })
	w.Must(err)
	return &Club{Club: actor.Club, Owner: owner, API: "/api/v1/clubs/" + shortName, Path: club.Path(actor.Club), w: w}
}

// Add makes an account that has this role in the club.
func (c *Club) Add(role club.Role, name string) *Person {
	w := c.w
	w.T.Helper()
	p := w.User(name)
	w.Must(w.DB.InTx(w.T.Context(), func(tx *db.Tx) error {
		_, err := club.AddMember(w.T.Context(), tx, c.ID, p.ID, role)
		return err
	}))
	return p
}

func (c *Club) Member(name string) *Person { return c.Add(club.Member, name) }

// Court adds a resource, always open unless more says otherwise, and returns its id.
func (c *Club) Court(title string, more ...JSON) string {
	c.w.T.Helper()
	if c.courtType == "" {
		c.courtType = c.Owner.API("POST", c.API+"/resource-types", JSON{"name": "Court"}).Want(http.StatusCreated).ID()
	}
	body := JSON{"resource_type_id": c.courtType, "title": title}.With(append(more, nil)[0])
	return c.Owner.API("POST", c.API+"/resources", body).Want(http.StatusCreated).ID()
}

// Class is the body for a public, bookable event of an hour.
func Class(title, start string) JSON {
	return JSON{"title": title, "start": start, "end": At(start).Add(time.Hour), "event_type": "BOOKABLE", "is_public": true}
}

// Event creates an event as the owner.
func (c *Club) Event(body JSON) *Event {
	c.w.T.Helper()
	return c.EventByID(c.Owner.API("POST", c.API+"/events", body).Want(http.StatusCreated).ID())
}

func (c *Club) EventByID(id string) *Event {
	return &Event{ID: id, API: c.API + "/events/" + id, Path: c.Path + "/events/" + id, club: c}
}

type Event struct {
	ID, API, Path string
	club          *Club
}

// Dates are the event's live occurrences of those that Club.Dates gives.
func (e *Event) Dates() []Occurrence {
	e.club.w.T.Helper()
	return slices.DeleteFunc(e.club.Dates(e.club.Owner), func(o Occurrence) bool { return o.EventID != e.ID })
}

type Occurrence struct {
	ID, Title   string
	EventID     string `json:"event_id"`
	Start, End  time.Time
	AllDay      bool     `json:"all_day"`
	IsBlocking  bool     `json:"is_blocking"`
	ResourceIDs []string `json:"resource_ids"`
	PlacesLeft  *int     `json:"places_left"`
}

// Dates are the occurrences that the person sees, from a month before the World began to eleven months after.
func (c *Club) Dates(p *Person) []Occurrence {
	c.w.T.Helper()
	from := c.w.began.StartOfMonth().AddMonths(-1)
	return Items[Occurrence](p.API("GET", c.API+"/occurrences?from="+from.String()+"&to="+from.AddMonths(12).String(), nil))
}

// Starts are the dates' starts in UTC, as "01-04 18:00".
func Starts(dates []Occurrence) []string {
	starts := make([]string, len(dates))
	for i, date := range dates {
		starts[i] = date.Start.Format("01-02 15:04")
	}
	return starts
}

// PageOf is an occurrence's page.
func (c *Club) PageOf(o Occurrence) string { return c.Path + "/o/" + o.ID }

type Registration struct {
	ID, Status   string
	OccurrenceID string `json:"occurrence_id"`
	CheckoutURL  string `json:"checkout_url"`
	Start        time.Time
}

func (r Registration) API() string { return "/api/v1/registrations/" + r.ID }

// TryToBook asks for a place.
func (p *Person) TryToBook(o Occurrence) *Reply {
	return p.API("POST", "/api/v1/occurrences/"+o.ID+"/registrations", nil)
}

// Book takes a place, or a place in the line if there is none.
func (p *Person) Book(o Occurrence) Registration {
	p.w.T.Helper()
	return As[Registration](p.API("POST", "/api/v1/occurrences/"+o.ID+"/registrations", JSON{"waitlist": true}).Want(http.StatusCreated))
}

func (p *Person) Cancel(r Registration) {
	p.w.T.Helper()
	p.API("DELETE", r.API(), nil).Want(http.StatusNoContent)
}

// Reload is the registration as it is now.
func (p *Person) Reload(r Registration) Registration {
	p.w.T.Helper()
	return As[Registration](p.API("GET", r.API(), nil).Want(http.StatusOK))
}

// GiveLogo uploads a plain picture, as the owner.
func (c *Club) GiveLogo() {
	c.w.T.Helper()
	var file bytes.Buffer
	c.w.Must(png.Encode(&file, image.NewGray(image.Rect(0, 0, 600, 600))))
	c.Owner.Open(c.Path+"/settings/face").Upload(c.Path+"/settings/logo", "logo.png", file.Bytes()).Shows("Saved.")
}
