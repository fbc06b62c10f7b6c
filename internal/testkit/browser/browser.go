// Package browser drives Chromium as a person would. Without Chromium a test is skipped, or fails when
// DAYLOOM_TEST_STRICT=1. DAYLOOM_TEST_CHROMIUM names a browser that is not on PATH.
package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/node"
)

// Tab is one tab. Its methods wait for what they need, and fail the test if it never comes.
type Tab struct {
	t   testing.TB
	ctx context.Context
}

func findChromium(t testing.TB) string {
	t.Helper()
	for _, name := range []string{os.Getenv("DAYLOOM_TEST_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("DAYLOOM_TEST_STRICT") == "1" {
		t.Fatal("Chromium is not installed, and DAYLOOM_TEST_STRICT=1 requires it")
	}
	t.Skip("Chromium is not installed")
	return ""
}

// New starts a browser with an empty profile that blocks third-party cookies.
func New(t testing.TB) *Tab {
	t.Helper()
	return NewIn(t, "UTC")
}

// NewIn is New for somebody who lives in this time zone.
func NewIn(t testing.TB, zone string) *Tab {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findChromium(t)), chromedp.WindowSize(1280, 1400), chromedp.DisableGPU, chromedp.Env("TZ="+zone),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("lang", "en-GB"), chromedp.Flag("accept-lang", "en-GB"),
		chromedp.Flag("disable-site-isolation-trials", true), chromedp.Flag("test-third-party-cookie-phaseout", true))
	if os.Geteuid() == 0 { // Chromium will not start its sandbox as root.
		options = append(options, chromedp.NoSandbox)
	}
	allocator, cancel := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(cancel)
	return openTab(allocator, t)
}

// openTab fails the test on a script error or a breach of the content security policy.
func openTab(parent context.Context, t testing.TB, options ...chromedp.ContextOption) *Tab {
	t.Helper()
	ctx, cancel := chromedp.NewContext(parent, options...)
	if err := chromedp.Do(ctx); err != nil {
		cancel()
		t.Fatal(err)
	}
	messages, done := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(done)
		for message, err := range messages {
			if err == nil && (message.IsException() || message.Source == "security" && message.Type == "error") {
				t.Errorf("the browser reports: %s", message.Text)
			}
		}
	}()
	t.Cleanup(func() {
		cancel()
		<-done
	})
	return &Tab{t, ctx}
}

// Do runs chromedp's own steps.
func (tab *Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	run(tab, chromedp.Steps(steps...))
}

func run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, 90*time.Second)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		tab.t.Fatal(err)
	}
	return result
}

// Eval gives the value of a JavaScript expression, or of its promise.
func Eval[T any](tab *Tab, expression string) T {
	tab.t.Helper()
	return run(tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

func (tab *Tab) Open(url string) {
	tab.t.Helper()
	tab.Do(chromedp.Navigate(url))
}

func (tab *Tab) URL() string { return Eval[string](tab, "location.href") }

// SignIn goes through the sign-in page.
func (tab *Tab) SignIn(w *apptest.World, p *apptest.Person) {
	tab.t.Helper()
	tab.Open(w.URL + "/signin")
	tab.Fill("email", p.Email, "password", apptest.Password)
	tab.ClickOn("main button")
	tab.Until(`location.pathname !== "/signin"`)
}

// Until waits for a JavaScript condition on a page that has loaded and has no htmx request under way.
func (tab *Tab) Until(condition string) {
	tab.t.Helper()
	expression := `document.readyState === "complete" && document.fonts.status === "loaded" && !document.querySelector(".htmx-request, .htmx-settling") && !!(` + condition + `)`
	for deadline := time.Now().Add(60 * time.Second); ; time.Sleep(25 * time.Millisecond) {
		// An error only means that the page is between two documents.
		if holds, _ := chromedp.Run(tab.ctx, chromedp.Evaluate[bool](expression)); holds {
			return
		}
		if time.Now().After(deadline) {
			tab.t.Fatalf("gave up waiting for %s on %s:\n%s", condition, tab.URL(), Eval[string](tab, `(document.querySelector("main") ?? document.body).innerText`))
		}
	}
}

func quote(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

// Sees waits for the page to show each text.
func (tab *Tab) Sees(texts ...string) {
	tab.t.Helper()
	for _, text := range texts {
		tab.Until(`document.body.innerText.includes(` + quote(text) + `)`)
	}
}

// Fill sets fields by name, in pairs of name and value.
func (tab *Tab) Fill(pairs ...string) {
	tab.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		field := `document.getElementsByName(` + quote(pair[0]) + `)[0]`
		tab.Until(field + `?.checkVisibility()`)
		Eval[bool](tab, fmt.Sprintf(`((field) => {
			field.value = %s;
			return ["input", "change"].every((type) => field.dispatchEvent(new Event(type, { bubbles: true })));
		})(%s)`, quote(pair[1]), field))
	}
}

// Box is where an element is in the window.
type Box struct{ X, Y, Width, Height float64 }

// isStill holds once whatever slides or fades has arrived. A spinner never does, and is left out.
const isStill = `document.getAnimations().every((a) => a.playState !== "running" || a.effect.getTiming().iterations === Infinity)`

func (tab *Tab) boxOf(element string) Box {
	tab.t.Helper()
	tab.Until(`(` + element + `) && ` + isStill)
	return Eval[Box](tab, `((element) => {
		window.confirm = () => true;
		element.scrollIntoView({ block: "nearest" });
		const { x, y, width, height } = element.getBoundingClientRect();
		return { X: x, Y: y, Width: width, Height: height };
	})(`+element+`)`)
}

// Box finds the first element that matches a selector, and scrolls to it.
func (tab *Tab) Box(selector string) Box {
	tab.t.Helper()
	return tab.boxOf(`document.querySelector(` + quote(selector) + `)`)
}

// Click clicks the first visible link, button or label with this text, and says yes to any question.
func (tab *Tab) Click(text string) {
	tab.t.Helper()
	tab.clickAt(tab.boxOf(`((all) => all.find((e) => e.innerText.trim() === ` + quote(text) + `) ?? all.find((e) => e.innerText.includes(` + quote(text) + `)))(
		[...document.querySelectorAll("a, button, label, summary")].filter((e) => e.checkVisibility()))`))
}

// ClickOn is Click by selector.
func (tab *Tab) ClickOn(selector string) {
	tab.t.Helper()
	tab.clickAt(tab.Box(selector))
}

func (tab *Tab) clickAt(box Box) {
	tab.t.Helper()
	tab.Do(chromedp.MouseClickXY(box.X+box.Width/2, box.Y+box.Height/2))
}

func (tab *Tab) inFrame() chromedp.QueryOption {
	tab.t.Helper()
	return chromedp.FromNode(run(tab, chromedp.Nodes(chromedp.CSS("iframe")))[0])
}

// FrameText is the text of an element inside the page's iframe, whatever its origin.
func (tab *Tab) FrameText(selector string) string {
	tab.t.Helper()
	return run(tab, chromedp.Text(chromedp.CSS(selector), tab.inFrame()))
}

// ClickInFrame clicks a link inside the page's iframe, and returns the tab that it opens.
func (tab *Tab) ClickInFrame(selector string) *Tab {
	tab.t.Helper()
	opened := chromedp.WaitNewTarget(tab.ctx, func(info *target.Info) bool { return info.Type == "page" && info.URL != "" })
	tab.Do(chromedp.Click(chromedp.CSS(selector), tab.inFrame()))
	select {
	case id := <-opened:
		return openTab(tab.ctx, tab.t, chromedp.WithTargetID(id))
	case <-time.After(60 * time.Second):
		tab.t.Fatal("no new tab opened")
		return nil
	}
}

// CheckAccessibility fails the test for each violation that axe-core finds, and if the page is wider than its window.
func (tab *Tab) CheckAccessibility() {
	tab.t.Helper()
	axe, err := os.ReadFile(filepath.Join(node.Dir(tab.t), "node_modules", "axe-core", "axe.min.js"))
	if err != nil {
		tab.t.Fatal(err)
	}
	tab.Until("true")
	Eval[bool](tab, string(axe)+";true")
	violations := Eval[[]string](tab, `axe.run({ iframes: false, resultTypes: ["violations"], rules: { "target-size": { enabled: true } } }).then(({ violations }) =>
		violations.map(({ id, nodes }) => id + ": " + nodes.slice(0, 3).map((node) => node.html.slice(0, 200)).join(" | ")))`)
	if Eval[bool](tab, "document.documentElement.scrollWidth > innerWidth") {
		violations = append(violations, "the page scrolls sideways")
	}
	if len(violations) > 0 {
		tab.t.Errorf("%s:\n%s", tab.URL(), strings.Join(violations, "\n"))
	}
}
