package ui

import "strings"

// Places lists courts and rooms briefly, saying a shared word once: "Court 1, 2, 3, Studio".
func Places(titles []string) string {
	var list strings.Builder
	shared := ""
	for i, title := range titles {
		if i > 0 {
			list.WriteString(", ")
		}
		cut := strings.LastIndexByte(title, ' ') + 1
		if title[:cut] == shared && len(title)-cut <= longestNumber {
			list.WriteString(title[cut:])
		} else {
			list.WriteString(title)
		}
		shared = title[:cut]
	}
	return list.String()
}

// A longer last word is a name, which would not be understood without the words before it.
const longestNumber = 3

// Details joins those of the parts that are not empty, for the line under a title.
func Details(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, " · ")
}

// ClubName is empty for the viewer's only club, which goes without saying.
func (v *Viewer) ClubName(name string) string {
	if len(v.Clubs) == 1 && v.Clubs[0].Club.Name == name {
		return ""
	}
	return name
}
