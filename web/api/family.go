package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/family"
	"dayloom/web/request"
)

type familyRoutes struct {
	family *family.Service
}

func (h familyRoutes) mount(r routes) {
	r.user.GET("/me/dependants", h.list)
	r.user.POST("/me/dependants", h.add)
	one := r.user.Under("/me/dependants/:id")
	one.PATCH("", h.update)
	one.DELETE("", h.delete)
	one.GET("/guardians", h.guardians)
	one.PUT("/guardians/:guardian", h.agree)
	one.DELETE("/guardians/:guardian", h.removeGuardian)
	one.POST("/invitations", h.invite)
	one.DELETE("/invitations/:invitation", h.withdraw)
	r.user.POST("/family-invitations/:token/accept", h.accept)
}

// actForDependant is middleware that honours for_user_id, in the address or, as bookings have it, in the body.
func actForDependant(families *family.Service) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			id, err := request.ForUserIDOfJSON(c)
			if err != nil {
				return err
			}
			if err := request.ActFor(c, families, id); err != nil {
				return err
			}
			return next(c)
		}
	}
}

type dependantJSON struct {
	ID        uuid.UUID `json:"id"`
	Name      string    `json:"name"`
	BirthDate *string   `json:"birth_date"`
	HasSignIn bool      `json:"has_sign_in"`
}

func dependantOf(user account.User) dependantJSON {
	return dependantJSON{user.ID, user.Name, orNull(account.DateText(user.BirthDate)), account.HasSignIn(user)}
}

func (h familyRoutes) list(c echo.Context) error {
	dependants, err := h.family.Dependants(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(dependants, dependantOf))
}

func (h familyRoutes) add(c echo.Context) error {
	var in family.DependantInput
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	dependant, err := h.family.Add(c.Request().Context(), request.User(c), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, dependantOf(dependant))
}

func (h familyRoutes) update(c echo.Context) error {
	dependant, err := h.family.Dependant(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	in := family.InputOf(dependant)
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if dependant, err = h.family.Update(c.Request().Context(), request.User(c), dependant.ID, in); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, dependantOf(dependant))
}

func (h familyRoutes) delete(c echo.Context) error {
	return noContent(c, h.family.Delete(c.Request().Context(), request.User(c), request.ID(c, "id")))
}

type guardianJSON struct {
	ID       uuid.UUID `json:"id"`
	Name     string    `json:"name"`
	IsAgreed bool      `json:"is_agreed"`
}

func (h familyRoutes) guardians(c echo.Context) error {
	guardians, err := h.family.Guardians(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(guardians, func(g family.Guardian) guardianJSON { return guardianJSON{g.User.ID, g.User.Name, g.IsAgreed} }))
}

func (h familyRoutes) agree(c echo.Context) error {
	return noContent(c, h.family.Agree(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "guardian")))
}

func (h familyRoutes) removeGuardian(c echo.Context) error {
	return noContent(c, h.family.RemoveGuardian(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "guardian")))
}

type familyInvitationJSON struct {
	ID uuid.UUID `json:"id"`
	family.InvitationInput
	URL       string    `json:"url"`
	ExpiresAt time.Time `json:"expires_at"`
}

func (h familyRoutes) invite(c echo.Context) error {
	var in family.InvitationInput
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	made, err := h.family.Invite(c.Request().Context(), request.User(c), request.ID(c, "id"), in)
	if err != nil {
		return err
	}
	in = family.InvitationInput{Kind: made.Kind, Email: made.Email}
	return c.JSON(http.StatusCreated, familyInvitationJSON{made.ID, in, h.family.InvitationURL(made), made.ExpiresAt})
}

func (h familyRoutes) withdraw(c echo.Context) error {
	return noContent(c, h.family.Withdraw(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "invitation")))
}

func (h familyRoutes) accept(c echo.Context) error {
	dependant, err := h.family.AcceptAsGuardian(c.Request().Context(), request.User(c), c.Param("token"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, dependantOf(dependant))
}
