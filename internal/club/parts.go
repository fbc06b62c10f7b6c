package club

import (
	"cmp"
	"slices"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Kind is what sort of club it is. That chooses its first parts, and its words.
type Kind string

const (
	Sports  Kind = "sports"
	Studio  Kind = "studio"
	Academy Kind = "academy"
	General Kind = "general"
)

var Kinds = []Kind{Sports, Studio, Academy, General}

// Part is something that a club may do without. Turning it off only takes it out of the menus and the forms: nothing is
// deleted or refused, and the API is as it was.
type Part string

const (
	Hire    Part = "hire"
	Classes Part = "classes"
	Courses Part = "courses" // and leagues
	Lessons Part = "lessons"
	Shop    Part = "shop"
	Plans   Part = "plans"
)

var Parts = []Part{Hire, Classes, Courses, Lessons, Shop, Plans}

var usualParts = map[Kind][]Part{
	Sports:  {Hire, Classes, Courses, Lessons, Shop},
	Studio:  {Classes, Shop},
	Academy: {Classes, Courses, Shop, Plans},
	General: Parts,
}

// Has reports whether the club uses the part.
func Has(c Club, part Part) bool { return slices.Contains(c.Parts, string(part)) }

// Wording is the reader's locale in the words of this kind of club.
func Wording(c Club, l *i18n.Locale) *i18n.Locale { return l.WithWordsOf(c.Kind) }

// Uses is a club's kind and its parts.
type Uses struct {
	Kind  Kind   `json:"kind"`
	Parts []Part `json:"parts"` // with none, those that are usual for the kind
}

func UsesOf(c Club) Uses {
	uses := Uses{Kind: Kind(c.Kind), Parts: make([]Part, len(c.Parts))}
	for i, part := range c.Parts {
		uses.Parts[i] = Part(part)
	}
	return uses
}

func (in Uses) checked(check *fault.Check) Uses {
	in.Kind = fault.OneOf(check, "kind", cmp.Or(in.Kind, General), Kinds...)
	if len(in.Parts) == 0 {
		in.Parts = usualParts[in.Kind]
	}
	for _, part := range in.Parts {
		fault.OneOf(check, "parts", part, Parts...)
	}
	return in
}

// storedParts has each part once, in the usual order.
func (in Uses) storedParts() (parts []string) {
	for _, part := range Parts {
		if slices.Contains(in.Parts, part) {
			parts = append(parts, string(part))
		}
	}
	return parts
}
