package api

import (
	"dayloom/internal/routine"
	oa "dayloom/web/api/openapi"
)

func routineDocs() oa.Group {
	saved := oa.Gives[routineJSON]()
	return oa.Group{Name: "Routines", Operations: []oa.Operation{
		oa.Op("GET /routines", forUsers, "List your routines", oa.Gives[list[routineJSON]]()),
		oa.Op("POST /routines", forUsers, "Make a routine", oa.Takes[routine.Input]("title"), oa.Creates[routineJSON]()),
		oa.Op("POST /routines/batch", forUsers, "Make or change several routines, all or none", oa.Takes[routineBatch]("routines"), oa.Gives[list[routineJSON]]()),
		oa.Op("GET /routines/{id}", forUsers, "Get a routine", saved),
		oa.Op("PATCH /routines/{id}", forUsers, "Change a routine", oa.Takes[routine.Input](), saved, oa.Note("`rules` replace all earlier ones.")),
		oa.Op("DELETE /routines/{id}", forUsers, "Delete a routine", oa.GivesNothing()),
		oa.Op("GET /routines/{id}/overlaps", forUsers, "List the routines, bookings and classes that it runs into", oa.Gives[list[overlapJSON]]()),
		oa.Op("PATCH /routines/{id}/rules/{rule}", forUsers, "Change one rule", oa.Takes[routine.RuleInput](), saved),
		oa.Op("PUT /routines/{id}/skips/{date}", forUsers, "Skip a date", saved),
		oa.Op("DELETE /routines/{id}/skips/{date}", forUsers, "Stop skipping a date", oa.GivesNothing()),
		oa.Op("GET /courses", forUsers, "List your courses", oa.Gives[list[courseJSON]]()),
		oa.Op("POST /courses", forUsers, "Add a course", oa.Takes[courseInput]("title"), oa.Creates[courseJSON]()),
		oa.Op("PATCH /courses/{id}", forUsers, "Rename a course", oa.Takes[courseInput]("title"), oa.Gives[courseJSON]()),
		oa.Op("DELETE /courses/{id}", forUsers, "Delete a course, keeping its routines", oa.GivesNothing()),
	}}
}
