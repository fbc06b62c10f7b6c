package browser

import (
	"fmt"

	"github.com/chromedp/chromedp"
)

// BePhone gives the tab a phone's screen.
func (tab *Tab) BePhone() {
	tab.t.Helper()
	tab.Do(chromedp.EmulateViewport(390, 800))
}

// Go clicks each of these in turn, and waits for the page that it leads to.
func (tab *Tab) Go(texts ...string) {
	tab.t.Helper()
	for _, text := range texts {
		tab.leave(func() { tab.Click(text) })
	}
}

// GoOn is Go by selector.
func (tab *Tab) GoOn(selector string) {
	tab.t.Helper()
	tab.leave(func() { tab.ClickOn(selector) })
}

// GoIn is GoOn inside the form that shows this text.
func (tab *Tab) GoIn(formText, selector string) {
	tab.t.Helper()
	form := `[...document.forms].find((form) => form.innerText.includes(` + quote(formText) + `))`
	tab.leave(func() { tab.clickAt(tab.boxOf(form + `?.querySelector(` + quote(selector) + `)`)) })
}

// Submit presses the page's first main button.
func (tab *Tab) Submit() {
	tab.t.Helper()
	tab.GoOn("main form button.primary")
}

func (tab *Tab) leave(click func()) {
	tab.t.Helper()
	tab.Until("window.isBeingLeft = true")
	click()
	tab.Until("!window.isBeingLeft")
}

// Tick turns on the boxes or the radio button of one name that have these values or labels, and turns off the rest.
func (tab *Tab) Tick(name string, choices ...string) {
	tab.t.Helper()
	boxes := `[...document.getElementsByName(` + quote(name) + `)].filter((box) => box.type !== "hidden")`
	isMeant := "false"
	for _, choice := range choices {
		is := fmt.Sprintf(`box.value === %s || box.labels[0].innerText.includes(%[1]s)`, quote(choice))
		tab.Until(boxes + `.some((box) => box.labels[0].checkVisibility() && (` + is + `))`)
		isMeant += " || " + is
	}
	tab.Until(boxes + `.every((box) => box.checked === (` + isMeant + `) || !box.click())`)
}

// Choose picks the first option of a list whose label has this text.
func (tab *Tab) Choose(name, label string) {
	tab.t.Helper()
	option := `[...document.getElementsByName(` + quote(name) + `)[0].options].find((option) => option.text.includes(` + quote(label) + `))`
	tab.Until(option)
	tab.Fill(name, Eval[string](tab, option+".value"))
}

// Attach puts a file into a file input.
func (tab *Tab) Attach(selector, path string) {
	tab.t.Helper()
	tab.Do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}
