package site

import (
	"net/http"
	"slices"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/notify"
	"dayloom/views/ui"
	"dayloom/web/request"
)

const whomKey = "whom"

// NamedID reads for_user_id from the form or the address. One that is malformed names nobody.
func NamedID(c echo.Context) uuid.UUID {
	text := c.FormValue(request.ForUserID)
	id, err := uuid.Parse(text)
	if text != "" && err != nil {
		return uuid.Max
	}
	return id
}

// Whom is the person whom the page is about: the reader, unless for_user_id names a dependant. It gives the page tabs to
// choose among them, and makes its forms carry the choice.
func (s *Site) Whom(c echo.Context) (account.User, error) { return s.whom(c, NamedID(c), "") }

func (s *Site) whom(c echo.Context, id uuid.UUID, start string) (account.User, error) {
	reader := request.Session(c).User
	dependants, err := s.families.Dependants(c.Request().Context(), reader)
	if err != nil {
		return reader, err
	}
	whom := ui.Whom{Dependants: dependants, Start: start}
	if at := slices.IndexFunc(dependants, func(d account.User) bool { return d.ID == id }); at >= 0 {
		whom.Person = dependants[at]
	} else if id != uuid.Nil && id != reader.ID {
		return reader, fault.ErrNotFound
	}
	c.Set(whomKey, whom)
	if whom.IsOther() {
		return whom.Person, nil
	}
	return reader, nil
}

// WhomInClub is Whom on a page where staff may name anybody in the club.
func (s *Site) WhomInClub(c echo.Context) (account.User, error) {
	id, actor := NamedID(c), request.Actor(c)
	if id == uuid.Nil || account.ActsFor(actor.User, id) {
		return s.Whom(c)
	}
	person, err := s.menu.clubs.Subject(c.Request().Context(), actor, id)
	c.Set(whomKey, ui.Whom{Person: person.User})
	return person.User, err
}

// PathFor is a page about the same person as this one.
func PathFor(c echo.Context, path string) string {
	if whom, _ := c.Get(whomKey).(ui.Whom); whom.IsOther() {
		return notify.PathFor(path, whom.Person.ID)
	}
	return path
}

// ForFamily are the doors for private pages that a guardian opens for a dependant. Behind User, request.User is then that
// dependant. Choosing another leads to start.
func (r Routes) ForFamily(start string) Routes {
	r.User = r.User.With(func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if err := r.site.actForDependant(c, start); err != nil {
				return err
			}
			return next(c)
		}
	})
	return r
}

// actForDependant remembers the choice in the cookie, so that the links among these pages need not carry it. A form says
// for itself whom it is for, so one that is open in another tab cannot be saved for the wrong person.
func (s *Site) actForDependant(c echo.Context, start string) error {
	id := NamedID(c)
	remembered, _ := uuid.Parse(cookieOf(c).get(dependantValue))
	if id == uuid.Nil && c.Request().Method == http.MethodGet && account.IsGuardianOf(request.User(c), remembered) {
		id = remembered
	}
	person, err := s.whom(c, id, start)
	if err != nil {
		return err
	}
	if person.ID != request.User(c).ID {
		cookieOf(c).set(dependantValue, person.ID.String())
	} else {
		cookieOf(c).set(dependantValue, "")
	}
	c.QueryParams().Del(request.ForUserID)
	c.Request().PostForm.Del(request.ForUserID)
	return request.ActFor(c, s.families, person.ID)
}

// FixWhom takes the tabs away from a page that is a step in something begun for one person.
func FixWhom(c echo.Context) {
	whom, _ := c.Get(whomKey).(ui.Whom)
	c.Set(whomKey, ui.Whom{Person: whom.Person})
}
