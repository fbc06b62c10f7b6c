// Package bookingview has the pages on which people book, and those on which staff run a roster.
package bookingview

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
)

// hireGroup is resources of one type at one price, of which a member wants any that is free.
type hireGroup struct {
	likeness
	titles []string
	slots  []hireSlot // by start
}

type likeness struct{ typeID, productID uuid.UUID }

// hireSlot is a start, on the group's first resource that is free then.
type hireSlot struct {
	start    time.Time
	resource calendar.Resource
}

// groupAlike keeps only the wanted resource, if that is not empty.
func groupAlike(all []calendar.FreeTimes, wantedID string) []hireGroup {
	var groups []hireGroup
	for _, free := range all {
		if wantedID != "" && free.Resource.ID.String() != wantedID {
			continue
		}
		like := likeness{typeID: free.Resource.ResourceTypeID}
		if id := free.Resource.HireProductID; id != nil {
			like.productID = *id
		}
		i := slices.IndexFunc(groups, func(g hireGroup) bool { return g.likeness == like })
		if i < 0 {
			i, groups = len(groups), append(groups, hireGroup{likeness: like})
		}
		groups[i].add(free)
	}
	return groups
}

func (g *hireGroup) add(free calendar.FreeTimes) {
	g.titles = append(g.titles, free.Resource.Title)
	for _, start := range free.Starts {
		if at, found := slices.BinarySearchFunc(g.slots, start, func(s hireSlot, t time.Time) int { return s.start.Compare(t) }); !found {
			g.slots = slices.Insert(g.slots, at, hireSlot{start, free.Resource})
		}
	}
}
