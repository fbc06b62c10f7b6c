package api

import (
	"dayloom/internal/coaching"
	oa "dayloom/web/api/openapi"
)

func coachingDocs() oa.Group {
	detail := oa.Gives[assignmentDetailJSON]()
	own := forDependantsToo(oa.Group{Operations: []oa.Operation{
		oa.Op("GET /clubs/{club}/me/plan-sharing", forUsers, "Ask whether you share your plan with a club", oa.Gives[sharingJSON]()),
		oa.Op("PUT /clubs/{club}/me/plan-sharing", forUsers, "Share your plan with a club, or stop",
			oa.Takes[sharingInput]("shared"), oa.Gives[sharingJSON]()),
		oa.Op("GET /me/assignments", forUsers, "List what coaches have set you", oa.Gives[list[ownAssignmentJSON]]()),
		oa.Op("POST /me/assignments/{id}/accept", forUsers, "Let your plan follow an assignment as it now is", oa.GivesNothing()),
	}})
	return oa.Group{Name: "Assignments", Operations: append(own.Operations,
		oa.Op("GET /clubs/{club}/assignments", forCoaches, "List assignments, newest first", paged[assignmentJSON]()),
		oa.Op("POST /clubs/{club}/assignments", forCoaches, "Set work for some people or a class, or try whether it fits",
			oa.Takes[assignmentInput]("title"), oa.Creates[assignmentDetailJSON](), detail,
			oa.Note("A dry run answers 200 and stores nothing. `fits` is null for somebody who does not share, or has no plan.")),
		oa.Op("GET /clubs/{club}/assignments/{id}", forCoaches, "Get an assignment and how it is going, the worst off first", detail),
		oa.Op("PATCH /clubs/{club}/assignments/{id}", forCoaches, "Change an assignment", oa.Takes[assignmentInput](), detail),
		oa.Op("DELETE /clubs/{club}/assignments/{id}", forCoaches, "Withdraw an assignment, keeping what was done", oa.GivesNothing()),
		oa.Op("POST /clubs/{club}/find-time", forCoaches, "Find times that suit you, a room and the most people",
			oa.Takes[coaching.Search]("user_ids", "minutes", "from", "to"), oa.Gives[foundTimesJSON]()),
		oa.Op("GET /clubs/{club}/events/{id}/counts-as", forCoaches, "Ask what a class counts as in plans", oa.Gives[coaching.ClassMark]()),
		oa.Op("PUT /clubs/{club}/events/{id}/counts-as", forCoaches, "Mark a class as training or as study",
			oa.Takes[coaching.ClassMark](), oa.Gives[coaching.ClassMark](),
			oa.Note("One of `strength`, `upper`, `lower`, `cardio`, `intervals`, `mobility` and `study`, or empty for none.")),
	)}
}
