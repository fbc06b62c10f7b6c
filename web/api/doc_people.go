package api

import (
	"github.com/google/uuid"

	"dayloom/internal/billing"
	"dayloom/internal/desk"
	"dayloom/internal/family"
	"dayloom/internal/paperwork"
	oa "dayloom/web/api/openapi"
)

var ofDependant = oa.Query[uuid.UUID]("for_user_id", "One of your dependants, instead of you.")

// forDependantsToo adds ofDependant to each operation that needs a sign-in.
func forDependantsToo(group oa.Group) oa.Group {
	for i := range group.Operations {
		if !group.Operations[i].IsPublic() {
			ofDependant(&group.Operations[i])
		}
	}
	return group
}

func familyDocs() oa.Group {
	dependant := oa.Gives[dependantJSON]()
	return oa.Group{Name: "Families", Operations: []oa.Operation{
		oa.Op("GET /me/dependants", forUsers, "List your dependants", oa.Gives[list[dependantJSON]]()),
		oa.Op("POST /me/dependants", forUsers, "Add a dependant", oa.Takes[family.DependantInput]("name"), oa.Creates[dependantJSON]()),
		oa.Op("PATCH /me/dependants/{id}", forUsers, "Change a dependant", oa.Takes[family.DependantInput](), dependant),
		oa.Op("DELETE /me/dependants/{id}", forUsers, "Delete a dependant who has no sign-in and no other guardian", oa.GivesNothing()),
		oa.Op("GET /me/dependants/{id}/guardians", forUsers, "List a dependant's guardians, or with your id your own", oa.Gives[list[guardianJSON]]()),
		oa.Op("PUT /me/dependants/{id}/guardians/{guardian}", forUsers, "Agree to a guardian whom a club has named", oa.GivesNothing()),
		oa.Op("DELETE /me/dependants/{id}/guardians/{guardian}", forUsers, "Remove a guardian", oa.GivesNothing(), oa.Note("409 LAST_GUARDIAN or UNDER_AGE.")),
		oa.Op("POST /me/dependants/{id}/invitations", forUsers, "Invite another guardian, or give the dependant a sign-in",
			oa.Takes[family.InvitationInput]("email"), oa.Creates[familyInvitationJSON]()),
		oa.Op("DELETE /me/dependants/{id}/invitations/{invitation}", forUsers, "Withdraw such an invitation", oa.GivesNothing()),
		oa.Op("POST /family-invitations/{token}/accept", forUsers, "Become a guardian", dependant, oa.Note("The token is the last part of its link.")),
	}}
}

func paperworkDocs() oa.Group {
	return oa.Group{Name: "Questions and documents", Operations: []oa.Operation{
		oa.Op("GET /clubs/{club}/documents", forUsers, "List the documents", oa.Gives[list[documentJSON]]()),
		oa.Op("GET /clubs/{club}/documents/{id}", forUsers, "Get a document", oa.Gives[documentJSON]()),
		oa.Op("POST /clubs/{club}/documents", forStaff, "Add a document that everybody must accept before booking",
			oa.Takes[paperwork.DocumentInput]("title", "body"), oa.Creates[documentJSON]()),
		oa.Op("PATCH /clubs/{club}/documents/{id}", forStaff, "Change a document", oa.Takes[paperwork.DocumentInput](), oa.Gives[documentJSON](),
			oa.Note("Another body is a new version, which is asked for again.")),
		oa.Op("POST /clubs/{club}/documents/{id}/acceptances", forUsers, "Accept a document", oa.Takes[paperwork.AcceptanceInput](), oa.Creates[acceptanceJSON](),
			oa.Note("For anybody outside their family, staff record a signature on paper.")),
		oa.Op("GET /clubs/{club}/acceptances/{id}", forUsers, "Get an acceptance, with the text that was accepted", oa.Gives[acceptedTextJSON]()),
		oa.Op("GET /clubs/{club}/questions", forUsers, "List the club's questions", oa.Gives[list[questionJSON]]()),
		oa.Op("POST /clubs/{club}/questions", forStaff, "Add a question", oa.Takes[paperwork.QuestionInput]("label"), oa.Creates[questionJSON]()),
		oa.Op("PATCH /clubs/{club}/questions/{id}", forStaff, "Change a question", oa.Takes[paperwork.QuestionInput](), oa.Gives[questionJSON]()),
		oa.Op("DELETE /clubs/{club}/questions/{id}", forStaff, "Delete a question and its answers", oa.GivesNothing()),
		oa.Op("GET /clubs/{club}/details", forUsers, "Get what the club knows of you", oa.Gives[fileJSON](),
			oa.Query[uuid.UUID]("for_user_id", "A dependant or, for staff, anybody in their club.")),
		oa.Op("PATCH /clubs/{club}/details", forUsers, "Give details and answers, for one person or several", oa.Takes[paperwork.Submission](), oa.GivesNothing(),
			oa.Note("A yes-or-no answer is `yes` or `no`, and an empty one is deleted.")),
	}}
}

func deskDocs() oa.Group {
	return oa.Group{Name: "The desk", Operations: []oa.Operation{
		oa.Op("POST /clubs/{club}/members", forStaff, "Add a person", oa.Takes[desk.NewPerson]("name"), oa.Creates[memberJSON](),
			oa.Note("409 ALREADY_LISTED if somebody in the club has the address. Only owners give a role above member.")),
		oa.Op("PATCH /clubs/{club}/members/{id}/details", forStaff, "Correct a person's details", oa.Takes[desk.Details](), oa.Gives[memberJSON](),
			oa.Note("The name and the address are their own once they have an account.")),
		oa.Op("PUT /clubs/{club}/members/{id}/guardians/{guardian}", forStaff, "Name a guardian for somebody whom the club added", oa.GivesNothing()),
		oa.Op("DELETE /clubs/{club}/members/{id}/guardians/{guardian}", forStaff, "Remove such a guardian", oa.GivesNothing()),
		oa.Op("POST /clubs/{club}/members/{id}/merge", forStaff, "Merge a person into another", oa.Takes[mergeRequest]("into"), oa.Gives[memberJSON]()),
		oa.Op("GET /clubs/{club}/duplicates", forStaff, "List people who may be one", oa.Gives[list[duplicateJSON]]()),
		oa.Op("POST /clubs/{club}/payments", forStaff, "Take one payment for several orders", oa.Takes[billing.DeskPayment]("order_ids"), oa.GivesNothing()),
		oa.Op("GET /clubs/{club}/members/{id}/balance", forStaff, "Get what a person owes as payer, and what waits for them", oa.Gives[balanceJSON]()),
		oa.Op("GET /clubs/{club}/me/balance", forUsers, "Get what you owe, and what waits for you", oa.Gives[balanceJSON](), ofDependant),
	}}
}
