package api

import (
	"dayloom/internal/training"
	oa "dayloom/web/api/openapi"
)

func trainingDocs() oa.Group {
	input, report := oa.Takes[training.Input]("sets"), oa.Gives[training.Report]()
	preferences := oa.Gives[training.PreferencesReport]()
	return oa.Group{Name: "Training", Operations: []oa.Operation{
		oa.Op("GET /exercises", forAnyone, "List the catalogue of exercises", oa.Gives[list[catalogueJSON]]()),
		oa.Op("GET /plan-sessions/{id}/log", forUsers, "Get what was logged of a workout", report),
		oa.Op("PUT /plan-sessions/{id}/log", forUsers, "Log a planned workout, which makes it done", input, oa.Gives[loggedSessionJSON](),
			oa.Note("Give the working sets only. The doses of the workouts to come follow at once.")),
		oa.Op("POST /plan-sessions/{id}/swap", forUsers, "Swap an exercise once or for good, or ban it",
			oa.Takes[training.Swap]("exercise"), oa.Gives[sessionDetailJSON]()),
		oa.Op("GET /me/workouts", forUsers, "List your logged workouts, newest first", paged[training.Report]()),
		oa.Op("POST /me/workouts", forUsers, "Log a workout that was not planned", input, oa.Creates[training.Report]()),
		oa.Op("GET /me/workouts/export", forUsers, "Download your log, with a row for each set", oa.GivesFile("text/csv")),
		oa.Op("GET /me/workouts/{id}", forUsers, "Get a logged workout", report),
		oa.Op("PUT /me/workouts/{id}", forUsers, "Correct a logged workout", input, report),
		oa.Op("DELETE /me/workouts/{id}", forUsers, "Delete a logged workout, so that its session is no longer done", oa.GivesNothing()),
		oa.Op("GET /me/exercises/{exercise}", forUsers, "Get your records and history for an exercise", oa.Gives[exerciseHistoryJSON](),
			oa.Note("Records are in kilograms, repetitions, seconds, metres, or seconds a kilometre.")),
		oa.Op("GET /me/training-preferences", forUsers, "Get your unit, swaps and bans", preferences),
		oa.Op("PATCH /me/training-preferences", forUsers, "Change your unit, or ban or restore an exercise",
			oa.Takes[training.PreferenceChange](), preferences),
	}}
}
