package api

import (
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/audit"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/web/request"
)

type clubRoutes struct {
	clubs    *club.Service
	calendar *calendar.Service
}

func (h clubRoutes) mount(r routes) {
	r.user.POST("/clubs", h.create)
	r.club.GET("", func(c echo.Context) error { return c.JSON(http.StatusOK, clubOf(request.Actor(c))) })
	r.owner.PATCH("", h.update)
	r.club.POST("/join", h.join)
	r.staff.GET("/members", h.members)
	r.owner.PATCH("/members/:id", h.setRole)
	r.member.DELETE("/members/:id", h.remove)
	r.staff.PATCH("/rules", h.setRules)
	r.owner.PATCH("/security", h.setSecurity)
	r.owner.GET("/changes", h.changes)
}

type clubJSON struct {
	ID uuid.UUID `json:"id"`
	club.Settings
	Rules club.Rules `json:"rules"`
	Role  *club.Role `json:"role"` // the caller's

	club.Security
	WithheldRole *club.Role `json:"withheld_role"` // the caller's once they have a second factor
}

func clubOf(actor club.Actor) clubJSON {
	reply := clubJSON{ID: actor.Club.ID, Settings: club.SettingsOf(actor.Club), Rules: club.RulesOf(actor.Club), Security: club.SecurityOf(actor.Club)}
	if actor.Withheld != "" {
		reply.WithheldRole = &actor.Withheld
	}
	if actor.Is(club.Member) {
		reply.Role = &actor.Role
	}
	return reply
}

type memberJSON struct {
	UserID uuid.UUID `json:"user_id"`
	Name   string    `json:"name"`
	Email  string    `json:"email"`
	Role   club.Role `json:"role"`

	BirthDate *string `json:"birth_date"`
	Phone     string  `json:"phone"`
	Notes     string  `json:"notes"`
	HasSignIn bool    `json:"has_sign_in"`
}

func memberOf(p club.Person) memberJSON {
	return memberJSON{
		UserID: p.User.ID, Name: p.User.Name, Email: account.ShownEmail(p.User.Email), Role: p.Role,
		BirthDate: orNull(account.DateText(p.KnownBirthDate())), Phone: p.KnownPhone(), Notes: p.Notes, HasSignIn: account.HasSignIn(p.User),
	}
}

func (h clubRoutes) create(c echo.Context) error {
	settings := club.DefaultSettings()
	if err := request.JSON(c, &settings); err != nil {
		return err
	}
	owner, err := h.clubs.Create(c.Request().Context(), request.User(c), settings)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, clubOf(owner))
}

func (h clubRoutes) update(c echo.Context) (err error) {
	actor := request.Actor(c)
	settings := club.SettingsOf(actor.Club)
	if err := request.JSON(c, &settings); err != nil {
		return err
	}
	if actor.Club, _, err = h.calendar.UpdateClub(c.Request().Context(), actor, settings); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, clubOf(actor))
}

func (h clubRoutes) setRules(c echo.Context) (err error) {
	actor := request.Actor(c)
	rules := club.RulesOf(actor.Club)
	if err := request.JSON(c, &rules); err != nil {
		return err
	}
	if actor.Club, err = h.clubs.SetRules(c.Request().Context(), actor, rules); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, club.RulesOf(actor.Club))
}

func (h clubRoutes) setSecurity(c echo.Context) error {
	security := club.SecurityOf(request.Actor(c).Club)
	if err := request.JSON(c, &security); err != nil {
		return err
	}
	saved, err := h.clubs.SetSecurity(c.Request().Context(), request.Actor(c), security)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, club.SecurityOf(saved))
}

func (h clubRoutes) changes(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	changes, err := h.clubs.Changes(c.Request().Context(), request.Actor(c), audit.Topic(c.QueryParam("topic")), c.QueryParam("q"), page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(changes, func(change club.Change) club.Change { return change }))
}

func (h clubRoutes) join(c echo.Context) error {
	actor, err := h.clubs.Join(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	status := http.StatusCreated
	if request.Actor(c).Is(club.Member) {
		status = http.StatusOK
	}
	return c.JSON(status, memberOf(club.Person{User: actor.User, Role: actor.Role}))
}

func (h clubRoutes) members(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	people, err := h.clubs.People(c.Request().Context(), request.Actor(c), c.QueryParam("q"), page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(people, memberOf))
}

type roleRequest struct {
	Role club.Role `json:"role"`
}

func (h clubRoutes) setRole(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	var in roleRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if err := h.clubs.SetRole(ctx, actor, request.ID(c, "id"), in.Role); err != nil {
		return err
	}
	person, err := h.clubs.Person(ctx, actor, request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, memberOf(person))
}

func (h clubRoutes) remove(c echo.Context) error {
	return noContent(c, h.clubs.Remove(c.Request().Context(), request.Actor(c), request.ID(c, "id"), c.QueryParam("reason")))
}
