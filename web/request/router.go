package request

import (
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"
)

// Router adds routes under a prefix, behind some middleware. Unlike echo.Group it adds no catch-all route, so several
// may share a prefix and an unknown path is always plainly not found.
type Router struct {
	echo       *echo.Echo
	prefix     string
	middleware []echo.MiddlewareFunc
}

func NewRouter(e *echo.Echo) Router { return Router{echo: e} }

func (r Router) Under(prefix string) Router {
	r.prefix += prefix
	return r
}

func (r Router) With(middleware ...echo.MiddlewareFunc) Router {
	r.middleware = slices.Concat(r.middleware, middleware)
	return r
}

func (r Router) Add(method, path string, handler echo.HandlerFunc) {
	r.echo.Add(method, r.prefix+path, handler, r.middleware...)
}

func (r Router) GET(path string, handler echo.HandlerFunc) { r.Add(http.MethodGet, path, handler) }

func (r Router) POST(path string, handler echo.HandlerFunc) { r.Add(http.MethodPost, path, handler) }

func (r Router) PUT(path string, handler echo.HandlerFunc) { r.Add(http.MethodPut, path, handler) }

func (r Router) PATCH(path string, handler echo.HandlerFunc) { r.Add(http.MethodPatch, path, handler) }

func (r Router) DELETE(path string, handler echo.HandlerFunc) {
	r.Add(http.MethodDelete, path, handler)
}
