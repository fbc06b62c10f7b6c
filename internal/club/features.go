package club

import (
	"cmp"
	"slices"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Kind is what sort of club it is. That chooses its first features, and its words.
type Kind string

const (
	Sports  Kind = "sports"
	Studio  Kind = "studio"
	Academy Kind = "academy"
	General Kind = "general"
)

var Kinds = []Kind{Sports, Studio, Academy, General}

// Feature is something that a club may do without. Turning it off only takes it out of the menus and the forms: nothing is
// deleted or refused, and the API is as it was.
type Feature string

const (
	Hire    Feature = "hire"
	Classes Feature = "classes"
	Courses Feature = "courses" // and leagues
	Lessons Feature = "lessons"
	Shop    Feature = "shop"
	Plans   Feature = "plans"
)

var Features = []Feature{Hire, Classes, Courses, Lessons, Shop, Plans}

var usualFeatures = map[Kind][]Feature{
	Sports:  {Hire, Classes, Courses, Lessons, Shop},
	Studio:  {Classes, Shop},
	Academy: {Classes, Courses, Shop, Plans},
	General: Features,
}

// Has reports whether the club uses the feature.
func Has(c Club, feature Feature) bool { return slices.Contains(c.Features, string(feature)) }

// Wording is the reader's locale in the words of this kind of club.
func Wording(c Club, l *i18n.Locale) *i18n.Locale { return l.WithWordsOf(c.Kind) }

// Uses is a club's kind and its features.
type Uses struct {
	Kind     Kind      `json:"kind"`
	Features []Feature `json:"parts"` // by its released name; with none, those that are usual for the kind
}

func UsesOf(c Club) Uses {
	uses := Uses{Kind: Kind(c.Kind), Features: make([]Feature, len(c.Features))}
	for i, feature := range c.Features {
		uses.Features[i] = Feature(feature)
	}
	return uses
}

func (in Uses) checked(check *fault.Check) Uses {
	in.Kind = fault.OneOf(check, "kind", cmp.Or(in.Kind, General), Kinds...)
	if len(in.Features) == 0 {
		in.Features = usualFeatures[in.Kind]
	}
	for _, feature := range in.Features {
		fault.OneOf(check, "parts", feature, Features...)
	}
	return in
}

// storedFeatures has each feature once, in the usual order.
func (in Uses) storedFeatures() (features []string) {
	for _, feature := range Features {
		if slices.Contains(in.Features, feature) {
			features = append(features, string(feature))
		}
	}
	return features
}
