// Package supabase serves the routes that the stock Supabase clients call, in their shapes.
package supabase

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/family"
	"dayloom/internal/plan"
	"dayloom/internal/routine"
	"dayloom/web/request"
)

const (
	authPrefix     = "/auth/v1"
	restPrefix     = "/rest/v1"
	functionPrefix = "/functions/v1"
)

// Config is what Mount wires together.
type Config struct {
	Accounts *account.Service
	Clubs    *club.Service
	Family   *family.Service
	Plans    *plan.Service
	Routines *routine.Service
}

func Mount(e *echo.Echo, cfg Config) {
	e.Pre(allowAnyOrigin)
	authRoutes{cfg.Accounts, cfg.Clubs, cfg.Family}.mount(request.NewRouter(e).Under(authPrefix))
	signedIn := request.NewRouter(e).With(requireToken(cfg.Accounts))
	tableRoutes{cfg.Routines}.mount(signedIn.Under(restPrefix))
	rpcRoutes{cfg.Plans}.mount(signedIn.Under(restPrefix + "/rpc"))
	signedIn.POST(functionPrefix+"/study_plan_upsert", functionRoutes{cfg.Routines}.upsert)
}

// Serves reports whether a path is one of this package's, known or not.
func Serves(path string) bool {
	return isUnder(path, authPrefix) || isUnder(path, restPrefix) || isUnder(path, functionPrefix)
}

func isUnder(path, prefix string) bool { return strings.HasPrefix(path, prefix+"/") }

// WriteError answers in the shape that the client expects of the path.
func WriteError(c echo.Context, err error) error {
	switch path := c.Request().URL.Path; {
	case isUnder(path, restPrefix):
		return writeRestError(c, err)
	case isUnder(path, functionPrefix):
		return writeFunctionError(c, err)
	}
	return writeAuthError(c, err)
}

// allowAnyOrigin is safe because these routes take bearer tokens and never cookies.
func allowAnyOrigin(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if !Serves(c.Request().URL.Path) {
			return next(c)
		}
		header := c.Response().Header()
		header.Set(echo.HeaderAccessControlAllowOrigin, "*")
		if c.Request().Method != http.MethodOptions {
			return next(c)
		}
		header.Set(echo.HeaderAccessControlAllowMethods, "GET, POST, DELETE")
		header.Set(echo.HeaderAccessControlAllowHeaders, "authorization, apikey, content-type, x-client-info, x-supabase-api-version, "+
			"accept-profile, content-profile, prefer, x-retry-count, traceparent, tracestate, baggage")
		header.Set(echo.HeaderAccessControlMaxAge, "7200")
		return c.NoContent(http.StatusNoContent)
	}
}
