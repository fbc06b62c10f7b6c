package export

import (
	"context"

	"dayloom/internal/i18n"
	"dayloom/internal/training"
)

type ownTraining struct {
	Workouts    []training.Report          `json:"workouts"`
	Preferences training.PreferencesReport `json:"preferences"`
}

func (s *Service) addTraining(ctx context.Context, data *PersonalData) error {
	logs, l := training.New(s.db), i18n.For(data.Account.Language)
	listed, err := logs.List(ctx, data.Account.ID, everything)
	if err != nil {
		return err
	}
	preferences, err := logs.Preferences(ctx, data.Account.ID)
	data.Training = ownTraining{
		Workouts:    each(listed.Items, func(logged training.Log) training.Report { return logged.Report(l) }),
		Preferences: training.ReportPreferences(preferences),
	}
	return err
}
