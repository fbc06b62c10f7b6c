package calendarview

import (
	"context"
	"io"
	"time"

	"github.com/a-h/templ"
	"github.com/google/uuid"

	"dayloom/views/ui"
)

// A busy week has hundreds of chips, and a template component for each took most of the time of drawing it. So this
// file writes a chip's HTML directly. Every value goes through appendText or appendAttribute, which escape it.

func (c *Calendar) drawChip(chips ...chip) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		c.scratch = c.scratch[:0]
		for _, k := range chips {
			c.scratch = c.appendChip(ctx, c.scratch, k)
		}
		_, err := w.Write(c.scratch)
		return err
	})
}

func (c *Calendar) appendChip(ctx context.Context, html []byte, k chip) []byte {
	e := k.entry
	html = append(html, "<a"...)
	html = appendAttribute(html, "class", c.cssClasses(k))
	if href := c.href(e); href != "" {
		html = appendAttribute(html, "href", href)
	}
	if colors := c.colorStyle(e); k.style != "" || colors != "" {
		html = appendAttribute(html, "style", k.style, colors)
	}
	if c.Embedded {
		html = appendAttribute(html, "target", "_blank")
	}
	if move := c.moveURL(k); move != "" {
		html = appendAttribute(html, "data-move", move)
		html = appendAttribute(html, "data-minutes", c.minutes(e))
		html = appendAttribute(html, "aria-describedby", "drag-help")
	}
	html = append(html, "><time>"...)
	if e.AllDay {
		html = appendText(html, ui.T(ctx, "event.all_day"))
	} else {
		html = c.appendClock(ctx, html, e.StartsAt)
		html = append(html, `<span class="until">–`...)
		html = c.appendClock(ctx, html, e.EndsAt)
		html = append(html, "</span>"...)
	}
	html = append(html, "</time> <b>"...)
	html = appendText(html, e.TitleIn(ui.L(ctx)))
	html = append(html, "</b> "...)
	if state := c.state(ctx, e); state != "" {
		html = append(html, "<em>"...)
		html = appendText(html, state)
		html = append(html, "</em> "...)
	}
	html = append(html, `<span class="where">`...)
	html = appendText(html, c.where(ctx, e))
	return append(html, "</span></a>"...)
}

func (c *Calendar) appendClock(ctx context.Context, html []byte, t time.Time) []byte {
	return append(html, remembered(&c.wording.clocks, t.Unix(), func() string { return ui.L(ctx).Clock(t, c.Zone) })...)
}

func appendText(html []byte, text string) []byte { return append(html, templ.EscapeString(text)...) }

func appendAttribute(html []byte, name string, parts ...string) []byte {
	html = append(append(append(html, ' '), name...), `="`...)
	for _, part := range parts {
		html = appendText(html, part)
	}
	return append(html, '"')
}

// wording keeps the texts that many chips of one page share.
type wording struct {
	clocks     map[int64]string
	placesLeft map[int]string
	colors     map[chipLook]string
	where      map[[2]uuid.UUID]string // by one resource and the coach
}

// remembered calls word only the first time that it is given a key.
func remembered[K comparable](texts *map[K]string, key K, word func() string) string {
	text, known := (*texts)[key]
	if !known {
		if *texts == nil {
			*texts = map[K]string{}
		}
		text = word()
		(*texts)[key] = text
	}
	return text
}
