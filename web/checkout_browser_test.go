package web_test

import (
	"testing"

	"dayloom/internal/testkit/browser"
	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

func TestPayingInTheBrowser(t *testing.T) {
	k := NewTill(t, fakepay.Stripe)
	k.Pay.PostWebhooksTo(k.Hook)
	tab := browser.New(t)
	tab.SignIn(k.World, k.Home.Member("Ana"))
	tab.Open(k.URL + k.Home.PageOf(k.Date))
	tab.Sees("You pay $10.00 on the next page.")
	tab.Click("Book my place")
	tab.ClickOn("#pay")
	tab.Sees("Your payment has arrived.", "You have a place")
	tab.CheckAccessibility()
	tab.Click("Receipt")
	tab.Sees("$10.00", "Stripe")
	tab.CheckAccessibility()
}
