package api

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/web/request"
)

// securityRoutes change how the caller signs in.
type securityRoutes struct {
	accounts *account.Service
}

func (h securityRoutes) mount(r routes) {
	r.user.POST("/me/second-factor", h.begin)
	r.user.POST("/me/second-factor/confirm", h.confirm)
	r.user.POST("/me/second-factor/recovery-codes", h.renewCodes)
	r.user.DELETE("/me/second-factor", h.turnOff)
	r.user.POST("/me/email", h.requestEmail)
	r.user.DELETE("/me/email", h.cancelEmail)
	r.user.POST("/me/email/confirm/:token", h.confirmEmail)
}

func (h securityRoutes) begin(c echo.Context) error {
	var in passwordRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	pairing, err := h.accounts.BeginSecondFactor(c.Request().Context(), request.Session(c), in.Password, request.Client(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, pairing)
}

type passwordRequest struct {
	Password string `json:"password"`
}

type codeRequest struct {
	Code string `json:"code"`
}

type recoveryCodesJSON struct {
	RecoveryCodes []string `json:"recovery_codes"`
}

func writeRecoveryCodes(c echo.Context, codes []string, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, recoveryCodesJSON{codes})
}

func (h securityRoutes) confirm(c echo.Context) error {
	var in codeRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	codes, err := h.accounts.ConfirmSecondFactor(c.Request().Context(), request.Session(c), in.Code)
	return writeRecoveryCodes(c, codes, err)
}

func (h securityRoutes) renewCodes(c echo.Context) error {
	var in account.Proof
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	codes, err := h.accounts.RenewRecoveryCodes(c.Request().Context(), request.Session(c), in, request.Client(c))
	return writeRecoveryCodes(c, codes, err)
}

func (h securityRoutes) turnOff(c echo.Context) error {
	var in account.Proof
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	return noContent(c, h.accounts.TurnOffSecondFactor(c.Request().Context(), request.Session(c), in, request.Client(c)))
}

func (h securityRoutes) requestEmail(c echo.Context) error {
	var in account.EmailChange
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	return noContent(c, h.accounts.RequestEmailChange(c.Request().Context(), request.Session(c), in, request.Client(c)))
}

func (h securityRoutes) cancelEmail(c echo.Context) error {
	return noContent(c, h.accounts.CancelEmailChange(c.Request().Context(), request.User(c).ID))
}

func (h securityRoutes) confirmEmail(c echo.Context) error {
	user, err := h.accounts.ConfirmEmailChange(c.Request().Context(), request.User(c), c.Param("token"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, meOf(user))
}
