package notify

import (
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/i18n"
)

// about is a notice with the person whom it was written for.
type about struct {
	Notice
	person sqlc.User
}

// withGuardians adds one notice for each guardian, however many of their dependants are concerned. It takes in any that
// the guardian would have had for themselves.
func withGuardians(notices []Notice, readers map[uuid.UUID]sqlc.User) []Notice {
	var guardianIDs []uuid.UUID
	byGuardian := map[uuid.UUID][]about{}
	for _, n := range notices {
		if n.Topic == TopicClub { // It is about their work for the club.
			continue
		}
		for _, id := range readers[n.UserID].GuardianIDs {
			if byGuardian[id] == nil {
				guardianIDs = append(guardianIDs, id)
			}
			byGuardian[id] = append(byGuardian[id], about{n, readers[n.UserID]})
		}
	}
	var all []Notice
	for _, n := range notices {
		switch {
		case n.Topic == TopicAttendance:
		case n.Topic != TopicClub && byGuardian[n.UserID] != nil:
			byGuardian[n.UserID] = append(byGuardian[n.UserID], about{n, readers[n.UserID]})
		default:
			all = append(all, n)
		}
	}
	for _, id := range guardianIDs {
		all = append(all, forGuardian(id, byGuardian[id]))
	}
	return all
}

// forGuardian names the people in the subject. What is the same for several of them is said once.
func forGuardian(guardianID uuid.UUID, parts []about) Notice {
	notices := make([]Notice, len(parts))
	for i, part := range parts {
		notices[i] = part.Notice
	}
	notice := join(notices)
	notice.UserID = guardianID
	notice.Path = PathFor(parts[0].Path, parts[0].person.ID)
	notice.Subject = func(l *i18n.Locale) string {
		subjects := groupByText(parts, func(part about) string { return part.Subject(l) })
		if len(subjects) == 1 {
			return l.T("notice.for_family", "names", l.List(subjects[0].names), "text", subjects[0].text)
		}
		everybody := groupByText(parts, func(about) string { return "" })[0].names
		return l.T("notice.for_family", "names", l.List(everybody), "text", l.N("notice.several", len(subjects)))
	}
	notice.Body = func(l *i18n.Locale) string {
		var paragraphs []string
		for _, group := range groupByText(parts, func(part about) string { return part.Body(l) }) {
			paragraphs = append(paragraphs, l.List(group.names)+":\n"+group.text)
		}
		return strings.Join(paragraphs, "\n\n")
	}
	return notice
}

// sharedText is one wording, with the names of those whom it is about.
type sharedText struct {
	text  string
	names []string
}

func groupByText(parts []about, textOf func(about) string) []sharedText {
	var groups []sharedText
	for _, part := range parts {
		text := textOf(part)
		at := slices.IndexFunc(groups, func(group sharedText) bool { return group.text == text })
		if at < 0 {
			at, groups = len(groups), append(groups, sharedText{text: text})
		}
		if !slices.Contains(groups[at].names, part.person.Name) {
			groups[at].names = append(groups[at].names, part.person.Name)
		}
	}
	return groups
}

// PathFor is a dependant's page as their guardian opens it.
func PathFor(path string, dependantID uuid.UUID) string {
	address, err := url.Parse(path)
	if err != nil || path == "" {
		return path
	}
	query := address.Query()
	query.Set("for_user_id", dependantID.String())
	address.RawQuery = query.Encode()
	return address.String()
}
