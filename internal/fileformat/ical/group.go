package ical

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"math"
	"slices"
	"strconv"
	"strings"

	"dayloom/internal/i18n"
)

// group is the VEVENTs that make one Event, wherever they stand in the file.
type group struct {
	uid       string
	master    *component // nil if the file has only changed dates
	overrides []*component
}

func (r *reader) group(events []*component) []*group {
	const maxUIDLength = 500
	var groups []*group
	byUID := map[string]*group{}
	find := func(uid string) *group {
		if byUID[uid] == nil {
			byUID[uid] = &group{uid: uid}
			groups = append(groups, byUID[uid])
		}
		return byUID[uid]
	}
	for _, event := range events {
		uid := singleLine(event.text("UID"))
		if uid == "" {
			uid = fingerprint(event)
		} else if len(uid) > maxUIDLength {
			uid = digest(uid)
		}
		g := find(uid)
		if _, isOverride := event.find("RECURRENCE-ID"); isOverride {
			g.overrides = append(g.overrides, event)
			continue
		}
		switch {
		case g.master == nil:
			g.master = event
		case sequenceOf(event) != sequenceOf(g.master):
			older := event
			if sequenceOf(event) > sequenceOf(g.master) {
				older, g.master = g.master, event
			}
			r.warn(older, older.line, i18n.T("ical.superseded", "other", strconv.Itoa(g.master.line)))
		case fingerprint(event) != fingerprint(g.master): // Some timetable programs give every lesson the same UID.
			r.warn(event, event.line, i18n.T("ical.shared_uid", "other", strconv.Itoa(g.master.line)))
			find(uid + "-" + fingerprint(event)).master = event
		}
	}
	return groups
}

// fingerprint tells events apart by what they say, so that reading a file again gives the same UIDs.
func fingerprint(event *component) string {
	var parts []string
	for _, name := range []string{"SUMMARY", "LOCATION", "DTSTART", "DTEND", "RRULE"} {
		parts = append(parts, event.text(name))
	}
	return digest(strings.Join(parts, "\x00"))
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:16])
}

func sequenceOf(event *component) int {
	sequence, _ := strconv.Atoi(event.text("SEQUENCE")) // Missing and nonsense are both 0.
	return min(max(sequence, 0), math.MaxInt32)
}

func isCancelled(event *component) bool {
	status := event.keyword("STATUS")
	return status == string(Cancelled) || status == "CANCELED"
}

// readGroup adds the group's event to the file, or says why not.
func (r *reader) readGroup(g *group, isCancellation bool) {
	if g.master != nil && (isCancellation || isCancelled(g.master)) {
		r.file.Cancelled = append(r.file.Cancelled, g.uid)
		return
	}
	if isCancellation {
		return
	}
	// The latest revision of a date is applied last.
	slices.SortStableFunc(g.overrides, func(a, b *component) int { return cmp.Compare(sequenceOf(a), sequenceOf(b)) })
	b := &builder{reader: r, source: g.master, overrides: map[int64]Override{}, changed: instants{}}
	if g.master != nil {
		if err := b.startFromMaster(); err != nil {
			r.skip(g.master, err)
			return
		}
	}
	for _, override := range g.overrides {
		if err := b.applyOverride(override); err != nil {
			r.skip(override, err)
		}
	}
	if b.source == nil {
		return
	}
	event, err := b.finish()
	if err != nil {
		r.skip(b.source, err)
		return
	}
	event.UID = g.uid
	r.file.Events = append(r.file.Events, event)
}
