package api

import (
	"dayloom/internal/availability"
	"dayloom/internal/plan"
	oa "dayloom/web/api/openapi"
)

func planDocs() oa.Group {
	input := oa.Takes[plan.Input]("period", "study_hours")
	return oa.Group{Name: "Plans", Operations: []oa.Operation{
		oa.Op("POST /availability", forAnyone, "Work out free time for each date of a period", oa.Takes[availability.Input]("period", "study_hours"), oa.Gives[availability.Report]()),
		oa.Op("GET /plans", forUsers, "List your plans, newest first", paged[planSummaryJSON]()),
		oa.Op("POST /plans", forUsers, "Make a plan", input, oa.Creates[planJSON](), oa.Note("403 PLAN_LIMIT has `error.reason`.")),
		oa.Op("GET /plans/allowance", forUsers, "Ask whether you may make a plan", oa.Gives[allowanceJSON]()),
		oa.Op("POST /plans/preview", forUsers, "Lay out a plan without storing it", input, oa.Gives[trialJSON]()),
		oa.Op("GET /plans/active", forUsers, "Get your running plan", oa.Gives[planJSON]()),
		oa.Op("GET /plans/{id}", forUsers, "Get a plan", oa.Gives[planJSON]()),
		oa.Op("PATCH /plans/{id}", forUsers, "Change a plan's inputs, keeping its progress", oa.Takes[plan.Input](), oa.Gives[planJSON](), oa.Note("Each field is replaced whole.")),
		oa.Op("DELETE /plans/{id}", forUsers, "Delete a plan", oa.GivesNothing()),
		oa.Op("GET /plans/{id}/pdf", forUsers, "Download a plan", oa.GivesFile("application/pdf")),
		oa.Op("GET /plans/{id}/advice", forUsers, "List the work that does not fit, with what would cure it", oa.Gives[list[adviceJSON]]()),
		oa.Op("POST /plans/{id}/catch-up", forUsers, "Spread missed work over the days left", oa.Gives[planJSON]()),
		oa.Op("GET /plans/{id}/changes", forUsers, "List the last times that a plan was planned again, newest first", oa.Gives[list[replanningJSON]]()),
		oa.Op("POST /plans/{id}/undo", forUsers, "Take back the newest change", oa.Gives[planJSON](), oa.Note("409 NOTHING_TO_UNDO once a session has been marked since.")),
		oa.Op("GET /plan-sessions/{id}", forUsers, "Get a plan session, with where it could move to", oa.Gives[sessionDetailJSON]()),
		oa.Op("PATCH /plan-sessions/{id}", forUsers, "Mark, pin or move a plan session", oa.Takes[plan.Change](), oa.Gives[sessionDetailJSON](), oa.GivesNothing(),
			oa.Note("204 if unpinning it let other sessions take its work.")),
		oa.Op("GET /me/appointments", forUsers, "List your appointments that are still to come", oa.Gives[list[appointmentJSON]]()),
		oa.Op("POST /me/appointments", forUsers, "Add an appointment, which your plan keeps clear of",
			oa.Takes[plan.AppointmentInput]("title", "start", "end"), oa.Creates[appointmentJSON]()),
		oa.Op("PATCH /me/appointments/{id}", forUsers, "Change an appointment", oa.Takes[plan.AppointmentInput](), oa.Gives[appointmentJSON]()),
		oa.Op("DELETE /me/appointments/{id}", forUsers, "Delete an appointment", oa.GivesNothing()),
		oa.Op("GET /me/agenda", forUsers, "List all that you have on in a range, by start", timeRange, oa.Gives[list[agendaItemJSON]]()),
	}}
}
