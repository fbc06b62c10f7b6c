package api

import (
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/club"
	"dayloom/internal/desk"
	"dayloom/web/request"
)

// personRoutes are what staff do with one person.
type personRoutes struct {
	clubs   *club.Service
	desk    *desk.Service
	billing *billing.Service
}

func (h personRoutes) mount(r routes) {
	r.staff.POST("/members", h.add)
	r.staff.PATCH("/members/:id/details", h.update)
	r.staff.PUT("/members/:id/guardians/:guardian", h.addGuardian)
	r.staff.DELETE("/members/:id/guardians/:guardian", h.removeGuardian)
	r.staff.POST("/members/:id/merge", h.merge)
	r.staff.GET("/duplicates", h.duplicates)
	r.staff.POST("/payments", h.takePayment)
	for _, holder := range holderRoutes(r) {
		holder.GET("/balance", h.balance)
	}
}

func writePerson(c echo.Context, status int, person club.Person, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(status, memberOf(person))
}

func (h personRoutes) add(c echo.Context) error {
	var in desk.NewPerson
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	person, err := h.desk.Add(c.Request().Context(), request.Actor(c), in)
	return writePerson(c, http.StatusCreated, person, err)
}

func (h personRoutes) update(c echo.Context) error {
	person, err := h.clubs.Person(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	in := desk.DetailsOf(person)
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	person, err = h.desk.Update(c.Request().Context(), request.Actor(c), person.User.ID, in)
	return writePerson(c, http.StatusOK, person, err)
}

func (h personRoutes) addGuardian(c echo.Context) error {
	return noContent(c, h.desk.AddGuardian(c.Request().Context(), request.Actor(c), request.ID(c, "id"), request.ID(c, "guardian")))
}

func (h personRoutes) removeGuardian(c echo.Context) error {
	return noContent(c, h.desk.RemoveGuardian(c.Request().Context(), request.Actor(c), request.ID(c, "id"), request.ID(c, "guardian")))
}

type mergeRequest struct {
	Into uuid.UUID `json:"into"`
}

func (h personRoutes) merge(c echo.Context) error {
	var in mergeRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	person, err := h.desk.Merge(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in.Into)
	return writePerson(c, http.StatusOK, person, err)
}

type duplicateJSON struct {
	Duplicate memberJSON `json:"duplicate"`
	Keep      memberJSON `json:"keep"`
}

func (h personRoutes) duplicates(c echo.Context) error {
	pairs, err := h.desk.LikelyDuplicates(c.Request().Context(), request.Actor(c), nil)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(pairs, func(p desk.Likely) duplicateJSON { return duplicateJSON{memberOf(p.Duplicate), memberOf(p.Keep)} }))
}

func (h personRoutes) takePayment(c echo.Context) error {
	var in billing.DeskPayment
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	return noContent(c, h.billing.TakePayment(c.Request().Context(), request.Actor(c), in))
}

type balanceJSON struct {
	billing.Balance
	OtherCurrencies []billing.Balance `json:"other_currencies"`
}

func (h personRoutes) balance(c echo.Context) error {
	balances, err := h.billing.Balances(c.Request().Context(), request.Actor(c), holderOf(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, balanceJSON{balances[0], balances[1:]})
}
