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

// group sorts the VEVENTs by UID, in the order of the file.
func (r *reader) group(events []*component) []*group {
	var uids []string
	masters, overrides := map[string][]*component{}, map[string][]*component{}
	for _, event := range events {
		uid := uidOf(event)
		if masters[uid] == nil && overrides[uid] == nil {
			uids = append(uids, uid)
		}
		if _, isOverride := event.find("RECURRENCE-ID"); isOverride {
			overrides[uid] = append(overrides[uid], event)
		} else {
			masters[uid] = append(masters[uid], event)
		}
	}
	var groups []*group
	for _, uid := range uids {
		found := r.groupMasters(uid, masters[uid])
		recurs := func(g *group) bool { return g.master != nil && g.master.text("RRULE") != "" }
		found[max(slices.IndexFunc(found, recurs), 0)].overrides = overrides[uid]
		groups = append(groups, found...)
	}
	return groups
}

func uidOf(event *component) string {
	const maxUIDLength = 500
	switch uid := singleLine(event.text("UID")); {
	case uid == "":
		return fingerprint(event)
	case len(uid) > maxUIDLength:
		return digest(uid)
	default:
		return uid
	}
}

// groupMasters gives at least one group. Several VEVENTs with one UID are revisions of one event, unless two of the same
// revision differ: some programs give every lesson the same UID.
func (r *reader) groupMasters(uid string, masters []*component) []*group {
	if len(masters) == 0 {
		return []*group{{uid: uid}}
	}
	isShared := areDifferentEvents(masters)
	var groups []*group
	byUID := map[string]*group{}
	for _, master := range masters {
		key := uid
		if isShared {
			key = ownUID(uid, master)
		}
		g := byUID[key]
		switch {
		case g == nil:
			if len(groups) > 0 {
				r.warn(master, master.line, i18n.T("ical.shared_uid", "other", strconv.Itoa(masters[0].line)))
			}
			byUID[key] = &group{uid: key, master: master}
			groups = append(groups, byUID[key])
		case sequenceOf(master) != sequenceOf(g.master):
			older := master
			if sequenceOf(master) > sequenceOf(g.master) {
				older, g.master = g.master, master
			}
			r.warn(older, older.line, i18n.T("ical.superseded", "other", strconv.Itoa(g.master.line)))
		}
	}
	return groups
}

func areDifferentEvents(masters []*component) bool {
	if len(masters) == 1 {
		return false
	}
	bySequence := map[int]string{}
	for _, master := range masters {
		sequence, says := sequenceOf(master), fingerprint(master)
		if other, exists := bySequence[sequence]; exists && other != says {
			return true
		}
		bySequence[sequence] = says
	}
	return false
}

func ownUID(fileUID string, master *component) string { return fileUID + "-" + fingerprint(master) }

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
	event.UID, event.FileUID = g.uid, uidOf(b.source)
	event.OwnUID = ownUID(event.FileUID, b.source)
	r.file.Events = append(r.file.Events, event)
}
