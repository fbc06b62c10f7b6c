package web_test

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/browser"
)

func TestAWorkoutIsLoggedWithoutScripts(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	ana.MakePlan(apptest.Lifting(2))
	const first, second = "exercises[0].sets[0].", "exercises[0].sets[1]."

	page := ana.Open("/training").Follow("Start workout").Shows("Back squat", "choose a weight")
	page = page.Press("Finish workout", nil).Shows("No set is marked as done")
	page = page.Press("Finish workout", apptest.Fields(first+"done", "true", first+"weight", "heavy", "note", "<b>sore</b>")).Shows("Enter a number")
	apptest.Equal(t, "kept", ana.Open("/training").Follow("Start workout").Value(first+"weight"), "heavy")

	page = page.Press("Use pounds", apptest.Fields(first+"weight", "60", second+"weight", "60", second+"done", "true"))
	apptest.Equal(t, "in pounds", page.Value(first+"weight"), "132.28")
	page = page.Press("Use kilograms", nil).Press("Add", apptest.Fields("add", "easy_run"))
	page = page.Press("Finish workout", apptest.Fields("exercises[6].sets[0].amount", "28:30", "exercises[6].sets[0].distance", "5"))
	page.Shows("60 kg × 8, 8", "28 min 30 s · 5 km · 5:42 /km", "Next time: 2 × 9 reps · 60 kg", "<b>sore</b>")

	page = ana.Open("/training").Follow("Start workout").Shows("Last time, 4 Jan: 60 kg × 8, 8", "Ramp-up: 35 kg × 6")
	page = page.Press("Swap", nil).Shows("Swap Romanian deadlift").Press("From now on", apptest.Fields("with", "hamstring_bridge"))
	page.Shows("Heels-up bridge")
	ana.Open("/training/preferences").Shows("Swapped for Heels-up bridge").Press("Bring back", nil).Hides("Swapped for")

	ana.Open("/training/exercises").Follow("Back squat").Shows("Estimated max", "76 kg").Follow("60 kg × 8, 8").Press("Delete", nil).Shows("Nothing is logged yet")
}

func TestTheWizardAsksAboutTraining(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	page := ana.Open("/plans/new").Press("Next", apptest.Fields(
		"trains", "true", "training.goal", "run_10k", "training.cardio_min", "20", "training.avoid", "jumping",
		"training.days_per_week", "2", "training.weekdays", "2", "training.weekdays", "5", "training.preferred_time", "19:30",
	))
	page.Press("Next", nil).Shows("the distance takes about 1 h").Submit("/plans/new", apptest.Fields("then", "save"))
	first := ana.ActivePlan().Sessions[0]
	apptest.Equal(t, "first run", []string{first.Start.Format("Mon 15:04"), first.Item("easy_run").Dose}, []string{"Tue 19:30", "20 min"})
}

func TestNothingIsLostInAGym(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	session := ana.MakePlan(apptest.Lifting(1)).Sessions[0]
	tab := browser.New(t)
	tab.SignIn(w, ana)
	address := w.URL + "/plan-sessions/" + session.ID + "/log"
	const ticks = `document.querySelectorAll(".set :checked").length`
	goOffline := func() {
		browser.Eval[bool](tab, `window.online = fetch, window.fetch = () => Promise.reject(new TypeError()), true`)
	}

	tab.Open(address)
	tab.ClickOn(`[name="exercises[0].sets[0].weight"]`)
	tab.Do(chromedp.KeyEvent("60"))
	tab.ClickOn(`[name="exercises[0].sets[0].done"]`)
	tab.Until(`/^1:[23]\d$/.test(document.querySelector("[role=timer]").textContent)`)
	tab.Until(`!Object.keys(localStorage).some((key) => key.startsWith("workout"))`)
	apptest.Equal(t, "on another device", ana.Open("/plan-sessions/"+session.ID+"/log").Value("exercises[0].sets[1].weight"), "60")
	tab.CheckAccessibility()

	goOffline()
	tab.ClickOn(`[name="exercises[0].sets[1].done"]`)
	tab.Sees("No connection")
	tab.Open(address)
	tab.Until(ticks + ` === 2 && !document.querySelector(".rest-timer").hidden`)

	goOffline()
	tab.Click("Finish workout")
	tab.Sees("No connection")
	browser.Eval[bool](tab, `window.fetch = online, dispatchEvent(new Event("online"))`)
	tab.Sees("Workout logged.", "60 kg × 8, 8")
}

func TestAWorkoutReloadsWithoutAConnection(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	session := ana.MakePlan(apptest.Lifting(1)).Sessions[0]
	target, err := url.Parse(w.URL)
	w.Must(err)
	var isCut atomic.Bool
	proxy := httputil.NewSingleHostReverseProxy(target)
	wifi := httptest.NewServer(http.HandlerFunc(func(reply http.ResponseWriter, r *http.Request) {
		if isCut.Load() {
			panic(http.ErrAbortHandler)
		}
		proxy.ServeHTTP(reply, r)
	}))
	t.Cleanup(wifi.Close)
	tab := browser.New(t)
	tab.SignIn(w, ana)
	address := wifi.URL + "/plan-sessions/" + session.ID + "/log"
	const isSent = `!Object.keys(localStorage).some((key) => key.startsWith("workout"))`

	tab.Open(address)
	tab.Until(`(navigator.serviceWorker.ready.then(() => caches.match(location.href)).then((copy) => window.copy = copy), window.copy)`)
	tab.ClickOn(`[name="exercises[0].sets[0].done"]`)
	tab.Until(isSent)

	isCut.Store(true)
	tab.Open(address)
	tab.Sees("No connection")
	tab.ClickOn(`[name="exercises[0].sets[1].done"]`)
	tab.Open(address)
	tab.Until(`document.querySelectorAll(".set :checked").length === 2`)

	isCut.Store(false)
	tab.Click("Finish workout")
	tab.Sees("Workout logged.", "8, 8 reps")
	tab.Until(`(caches.has("workout").then((has) => window.isGone = !has), window.isGone)`)
}
