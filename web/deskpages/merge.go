package deskpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/club"
	"dayloom/internal/desk"
	"dayloom/views/deskview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type mergePages struct {
	people
	desk *desk.Service
}

func (p mergePages) mount(r site.Routes) {
	r.Staff.GET("/people/duplicates", p.duplicates)
	r.Staff.GET("/people/:id/merge", p.with(p.preview))
	r.Staff.POST("/people/:id/merge", p.with(p.merge))
}

func (p mergePages) duplicates(c echo.Context) error {
	pairs, err := p.desk.LikelyDuplicates(c.Request().Context(), request.Actor(c), nil)
	if err != nil {
		return err
	}
	return p.Page(c, deskview.Duplicates(request.Actor(c), pairs))
}

func (p mergePages) preview(c echo.Context, person club.Person) error {
	if c.QueryParam("into") == "" {
		return p.choose(c, person)
	}
	preview, err := p.desk.PreviewMerge(c.Request().Context(), request.Actor(c), person.User.ID, request.QueryID(c, "into"))
	if err != nil {
		return p.Finish(c, err, pathOf(c, person)+"/merge", "")
	}
	return p.Page(c, deskview.MergePreview(request.Actor(c), preview))
}

// choose starts with the likely duplicates, until something is searched for.
func (p mergePages) choose(c echo.Context, person club.Person) error {
	matches, err := p.othersMatching(c, person)
	if err != nil {
		return err
	}
	var pairs []desk.Likely
	if c.QueryParam("q") == "" {
		if pairs, err = p.desk.LikelyDuplicates(c.Request().Context(), request.Actor(c), &person.User.ID); err != nil {
			return err
		}
	}
	for _, pair := range pairs {
		other := pair.Keep
		if other.User.ID == person.User.ID {
			other = pair.Duplicate
		}
		matches = append(matches, other)
	}
	return p.Page(c, deskview.ChooseDuplicate(request.Actor(c), person, matches))
}

func (p mergePages) merge(c echo.Context, person club.Person) error {
	merged, err := p.desk.Merge(c.Request().Context(), request.Actor(c), person.User.ID, request.QueryID(c, "into"))
	if err != nil {
		return p.Finish(c, err, pathOf(c, person), "")
	}
	return p.Done(c, pathOf(c, merged), "merge.done")
}
