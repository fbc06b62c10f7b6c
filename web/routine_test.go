package web_test

import (
	"testing"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/browser"
)

func TestARoutineAndTheInstallableApp(t *testing.T) {
	w := apptest.New(t)
	tab := browser.New(t)
	tab.SignIn(w, w.User("Ana"))
	tab.Open(w.URL + "/routines/new")
	tab.Fill("title", "Maths", "rules[0].interval", "2")
	tab.Sees("Every 2 weeks on Mon", "Mon 18 Jan 2027, 19:00")
	tab.CheckAccessibility()
	tab.Click("Save")
	tab.Sees("Next dates")
	tab.CheckAccessibility()

	tab.Open(w.URL + "/account/push")
	tab.Sees("Turn on for this device") // It shows once the service worker is running.
	tab.CheckAccessibility()
	widths := browser.Eval[[]int](tab, `fetch(document.querySelector("[rel=manifest]").href).then((reply) => reply.json()).then(({ icons }) =>
		Promise.all(icons.map(async ({ src }) => (await createImageBitmap(await (await fetch(src)).blob())).width)))`)
	apptest.Equal(t, "icons", widths, []int{192, 512})
}
