package web_test

import (
	"path"

	"dayloom/internal/testkit/apptest"
)

var familyAccess = []access{
	{"GET /family", signedIn},
	{"POST /family", signedIn},
	{"GET /family/{dependant}", member},
	{"POST /family/{dependant}", member},
	{"POST /family/{dependant}/delete", member},
	{"POST /family/{dependant}/invitations", member},
	{"POST /family/{dependant}/invitations/{family_invitation}/withdraw", member},
	{"POST /family/{dependant}/guardians/{guardian}/agree", member},
	{"POST /family/{dependant}/guardians/{guardian}/remove", member},
	{"GET /family/invitations/{family_token}", everyone},
	{"POST /family/invitations/{family_token}", signedIn},
	{"GET /plans?for_user_id={dependant}", member},
	{"GET /bookings?for_user_id={dependant}", member},
	{"POST /registrations/{course_place}/absences/{course_date}", member | staff},

	{"GET /api/v1/me/dependants", signedIn},
	{"POST /api/v1/me/dependants", signedIn},
	{"PATCH /api/v1/me/dependants/{dependant}", member},
	{"DELETE /api/v1/me/dependants/{dependant}", member},
	{"GET /api/v1/me/dependants/{dependant}/guardians", member},
	{"PUT /api/v1/me/dependants/{dependant}/guardians/{guardian}", member},
	{"DELETE /api/v1/me/dependants/{dependant}/guardians/{guardian}", member},
	{"POST /api/v1/me/dependants/{dependant}/invitations", member},
	{"DELETE /api/v1/me/dependants/{dependant}/invitations/{family_invitation}", member},
	{"POST /api/v1/family-invitations/{family_token}/accept", noneOfThese},
	{"GET /api/v1/plans?for_user_id={dependant}", member},
	{"GET /api/v1/me/registrations?for_user_id={dependant}", member},
	{"GET /api/v1/clubs/{club}/me/credits?for_user_id={dependant}", member},
	{"POST /api/v1/occurrences/{course_date}/group-registrations", signedIn},
	{"PUT /api/v1/registrations/{course_place}/absences/{course_date}", member | staff},
	{"DELETE /api/v1/registrations/{course_place}/absences/{course_date}", member | staff},
}

var deskAccess = []access{
	{"GET /c/{club}/people/new", staff},
	{"POST /c/{club}/people/new", staff},
	{"GET /c/{club}/people/duplicates", staff},
	{"GET /c/{club}/people/{person}/edit", staff},
	{"POST /c/{club}/people/{person}/edit", staff},
	{"GET /c/{club}/people/{ward}/guardians", staff},
	{"POST /c/{club}/people/{ward}/guardians/{person}", staff},
	{"POST /c/{club}/people/{ward}/guardians/{person}/remove", staff},
	{"GET /c/{club}/people/{person}/merge", staff},
	{"POST /c/{club}/people/{person}/merge", staff},
	{"GET /c/{club}/people/{person}/sell", staff},
	{"POST /c/{club}/people/{person}/sell", staff},
	{"POST /c/{club}/people/{person}/payments", staff},
	{"GET /c/{club}/people/{person}/book", staff},
	{"GET /c/{club}/people/{person}/bookings", staff},
	{"GET /c/{club}/hire?for_user_id={person}", staff},

	{"POST /api/v1/clubs/{club}/members", staff},
	{"PATCH /api/v1/clubs/{club}/members/{person}/details", staff},
	{"PUT /api/v1/clubs/{club}/members/{ward}/guardians/{person}", staff},
	{"DELETE /api/v1/clubs/{club}/members/{ward}/guardians/{person}", staff},
	{"POST /api/v1/clubs/{club}/members/{person}/merge", staff},
	{"GET /api/v1/clubs/{club}/duplicates", staff},
	{"POST /api/v1/clubs/{club}/payments", staff},
	{"GET /api/v1/clubs/{club}/members/{person}/balance", staff},
	{"GET /api/v1/clubs/{club}/me/balance", signedIn},
}

var paperworkAccess = []access{
	{"GET /c/{club}/settings/paperwork", staff},
	{"GET /c/{club}/questions/new", staff},
	{"POST /c/{club}/questions/new", staff},
	{"GET /c/{club}/questions/{question}", staff},
	{"POST /c/{club}/questions/{question}", staff},
	{"POST /c/{club}/questions/{question}/delete", staff},
	{"GET /c/{club}/documents/new", staff},
	{"POST /c/{club}/documents/new", staff},
	{"GET /c/{club}/documents/{document}", staff},
	{"POST /c/{club}/documents/{document}", staff},
	{"GET /c/{club}/details", signedIn},
	{"GET /c/{club}/details?for_user_id={person}", staff},
	{"POST /c/{club}/details", signedIn},
	{"GET /c/{club}/acceptances/{acceptance}", member | staff},

	{"GET /api/v1/clubs/{club}/documents", signedIn},
	{"GET /api/v1/clubs/{club}/documents/{document}", signedIn},
	{"POST /api/v1/clubs/{club}/documents", staff},
	{"PATCH /api/v1/clubs/{club}/documents/{document}", staff},
	{"POST /api/v1/clubs/{club}/documents/{document}/acceptances", signedIn},
	{"GET /api/v1/clubs/{club}/acceptances/{acceptance}", member | staff},
	{"GET /api/v1/clubs/{club}/questions", signedIn},
	{"POST /api/v1/clubs/{club}/questions", staff},
	{"PATCH /api/v1/clubs/{club}/questions/{question}", staff},
	{"DELETE /api/v1/clubs/{club}/questions/{question}", staff},
	{"GET /api/v1/clubs/{club}/details", signedIn},
	{"GET /api/v1/clubs/{club}/details?for_user_id={person}", staff},
	{"PATCH /api/v1/clubs/{club}/details", signedIn},
}

func peopleFixture(f *fixture) {
	c, parent := f.club, f.callers[member]
	f.makers["guardian"] = parent.ID.String
	f.makers["dependant"] = func() string {
		f.Exec("DELETE FROM guardianships WHERE guardian_id = $1", parent.ID) // Or the limit on dependants would be reached.
		return parent.AddDependant("Leo", "")
	}
	invitation := func() (id, token string) {
		f.Exec("DELETE FROM rate_limits")
		reply := parent.API("POST", "/api/v1/me/dependants/"+f.get("dependant")+"/invitations", apptest.JSON{"email": "other@example.org"}).Want(201)
		return reply.ID(), path.Base(apptest.As[struct{ URL string }](reply).URL)
	}
	f.makers["family_invitation"] = func() string {
		id, _ := invitation()
		return id
	}
	f.makers["family_token"] = func() string {
		_, token := invitation()
		return token
	}
	f.makers["ward"] = func() string { return c.AddPerson(apptest.JSON{"name": "Ward", "guardian_id": f.get("person")}) }
	f.makers["course_date"] = func() string {
		return c.Event(apptest.DailyClass(2, apptest.JSON{"registration_type": "PER_SERIES"})).Dates()[0].ID
	}
	f.makers["course_place"] = func() string {
		f.Exec("UPDATE documents SET is_active = false")
		return parent.Book(apptest.Occurrence{ID: f.get("course_date")}).ID
	}
	f.makers["question"] = func() string {
		f.Exec("DELETE FROM questions")
		return c.Owner.API("POST", c.API+"/questions", apptest.JSON{"label": "Allergies"}).Want(201).ID()
	}
	f.makers["document"] = func() string {
		f.Exec("UPDATE documents SET is_active = false")
		return c.AddDocument("Waiver", "At my own risk.")
	}
	f.makers["acceptance"] = func() string {
		return parent.API("POST", c.API+"/documents/"+f.get("document")+"/acceptances", nil).Want(201).ID()
	}
}
