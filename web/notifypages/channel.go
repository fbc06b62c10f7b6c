package notifypages

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"dayloom/internal/notify"
	"dayloom/static"
	"dayloom/views/notifyview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// channelPages are the ways by which notices leave the app: Web Push to the installed app, and turning mail off.
type channelPages struct {
	*site.Site
	notices *notify.Service
}

func (p channelPages) mount(r site.Routes) {
	r.Anyone.GET("/sw.js", func(c echo.Context) error { return site.ServeAsset(c, "worker.js") })
	r.Anyone.GET("/manifest.webmanifest", serveManifest)
	r.Signed.GET("/unsubscribe/:token", p.askToUnsubscribe)
	r.Signed.POST("/unsubscribe/:token", p.unsubscribe)
	r.User.GET("/account/push", p.devices)
	r.User.POST("/account/push", p.addDevice)
	r.User.POST("/account/push/:id/delete", p.removeDevice)
}

type manifest struct {
	Name       string         `json:"name"`
	StartURL   string         `json:"start_url"`
	Display    string         `json:"display"`
	Background string         `json:"background_color"`
	Icons      []manifestIcon `json:"icons"`
}

type manifestIcon struct {
	Source string `json:"src"`
	Sizes  string `json:"sizes"`
	Type   string `json:"type"`
}

func serveManifest(c echo.Context) error {
	c.Response().Header().Set(echo.HeaderContentType, "application/manifest+json")
	c.Response().Header().Set(echo.HeaderCacheControl, "public, max-age=3600")
	return c.JSON(http.StatusOK, manifest{"Dayloom", "/", "standalone", "#f6f7f9", []manifestIcon{
		{static.URL("icon-192.png"), "192x192", "image/png"}, {static.URL("icon-512.png"), "512x512", "image/png"},
	}})
}

func (p channelPages) askToUnsubscribe(c echo.Context) error {
	mailing, err := p.notices.MailingOf(c.Param("token"))
	if err != nil {
		return err
	}
	return p.Page(c, notifyview.Unsubscribe(mailing.Topic, false))
}

// unsubscribe does not redirect, which RFC 8058 forbids.
func (p channelPages) unsubscribe(c echo.Context) error {
	mailing, err := p.notices.Unsubscribe(c.Request().Context(), c.Param("token"))
	if err != nil {
		return err
	}
	return p.Page(c, notifyview.Unsubscribe(mailing.Topic, true))
}

func (p channelPages) devices(c echo.Context) error {
	devices, err := p.notices.Devices(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return p.Page(c, notifyview.PushPage(devices, p.notices.PushKey()))
}

func (p channelPages) addDevice(c echo.Context) error {
	subscription, err := site.Bind[notify.Subscription](c)
	if err == nil {
		err = p.notices.AddDevice(c.Request().Context(), request.User(c), subscription)
	}
	return p.Finish(c, err, "/account/push", "common.saved")
}

func (p channelPages) removeDevice(c echo.Context) error {
	return p.Finish(c, p.notices.RemoveDevice(c.Request().Context(), request.User(c).ID, request.ID(c, "id")), "/account/push", "common.saved")
}
