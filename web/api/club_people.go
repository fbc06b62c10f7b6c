package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/club"
	"dayloom/web/request"
)

// peopleRoutes are how people find clubs and get into them, and where a club shows itself.
type peopleRoutes struct {
	clubs *club.Service
}

func (h peopleRoutes) mount(r routes) {
	r.anyone.GET("/clubs", h.open)
	r.user.GET("/me/clubs", h.mine)
	r.user.GET("/me/invitations", h.myInvitations)
	r.user.POST("/invitations/:token/accept", h.accept)
	r.staff.GET("/members/:id", h.member)
	r.staff.GET("/invitations", h.invitations)
	r.staff.POST("/invitations", h.invite)
	r.staff.DELETE("/invitations/:id", h.withdraw)
	r.staff.GET("/embed-sites", func(c echo.Context) error {
		return c.JSON(http.StatusOK, embedSitesJSON{request.Actor(c).Club.EmbedSites})
	})
	r.staff.PUT("/embed-sites", h.setEmbedSites)
}

type clubNameJSON struct {
	ShortName string `json:"short_name"`
	Name      string `json:"name"`
}

func (h peopleRoutes) open(c echo.Context) error {
	clubs, err := h.clubs.Open(c.Request().Context())
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(clubs, func(open club.Club) clubNameJSON { return clubNameJSON{open.ShortName, open.Name} }))
}

func (h peopleRoutes) mine(c echo.Context) error {
	actors, err := h.clubs.Of(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(actors, clubOf))
}

func (h peopleRoutes) member(c echo.Context) error {
	person, err := h.clubs.Person(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, memberOf(person))
}

type invitationRequest struct {
	Email string    `json:"email"`
	Role  club.Role `json:"role"`
}

type invitationJSON struct {
	ID uuid.UUID `json:"id"`
	invitationRequest
	URL       string    `json:"url"`
	ExpiresAt time.Time `json:"expires_at"`
}

func (h peopleRoutes) invitationOf(i club.Invitation) invitationJSON {
	return invitationJSON{i.ID, invitationRequest{i.Email, i.Role}, h.clubs.InvitationURL(i), i.ExpiresAt}
}

type myInvitationJSON struct {
	invitationJSON
	Club clubNameJSON `json:"club"`
}

func (h peopleRoutes) myInvitations(c echo.Context) error {
	invited, err := h.clubs.InvitationsFor(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(invited, func(i club.Invited) myInvitationJSON {
		return myInvitationJSON{h.invitationOf(i.Invitation), clubNameJSON{i.Club.ShortName, i.Club.Name}}
	}))
}

func (h peopleRoutes) accept(c echo.Context) error {
	actor, err := h.clubs.Accept(c.Request().Context(), request.User(c), c.Param("token"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, clubOf(actor))
}

func (h peopleRoutes) invitations(c echo.Context) error {
	invitations, err := h.clubs.Invitations(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(invitations, h.invitationOf))
}

func (h peopleRoutes) invite(c echo.Context) error {
	in := invitationRequest{Role: club.Member}
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	invitation, err := h.clubs.Invite(c.Request().Context(), request.Actor(c), in.Email, in.Role)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, h.invitationOf(invitation))
}

func (h peopleRoutes) withdraw(c echo.Context) error {
	return noContent(c, h.clubs.Withdraw(c.Request().Context(), request.Actor(c), request.ID(c, "id")))
}

type embedSitesJSON struct {
	Sites []string `json:"sites"`
}

func (h peopleRoutes) setEmbedSites(c echo.Context) (err error) {
	var in embedSitesJSON
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if in.Sites, err = h.clubs.SetEmbedSites(c.Request().Context(), request.Actor(c), in.Sites); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, in)
}
