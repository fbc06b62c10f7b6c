package ui

import (
	"strconv"
	"strings"
)

// A longer last word is a name, which would not be understood without the words before it.
const longestNumber = 3

// Places lists courts and rooms briefly, saying a shared word once: "Court 1–4, 6, Studio".
func Places(titles []string) string {
	var list strings.Builder
	shared := ""
	for i := 0; i < len(titles); i++ {
		if i > 0 {
			list.WriteString(", ")
		}
		stem, number := splitNumber(titles[i])
		if stem != shared {
			list.WriteString(stem)
		}
		list.WriteString(number)
		shared = stem
		if length := runLength(titles[i:]); length > 2 {
			i += length - 1
			list.WriteString("–" + titles[i][len(stem):])
		}
	}
	return list.String()
}

// splitNumber parts "Court 1" or "Room B" after the space. Any other title is all number, with no stem.
func splitNumber(title string) (stem, number string) {
	if cut := strings.LastIndexByte(title, ' ') + 1; len(title)-cut <= longestNumber {
		return title[:cut], title[cut:]
	}
	return "", title
}

// runLength is how many of the titles count up from the first.
func runLength(titles []string) int {
	stem, number := splitNumber(titles[0])
	first, err := strconv.Atoi(number)
	length := 1
	for err == nil && length < len(titles) && titles[length] == stem+strconv.Itoa(first+length) {
		length++
	}
	return length
}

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
