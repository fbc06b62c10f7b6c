package planview

import (
	"strconv"
	"strings"

	"dayloom/internal/availability"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// latestNight is the latest end that is taken to be after midnight. One later than that, and still before the start,
// is more likely a slip.
const latestNight = 6 * 60

// meant reads an end of 00:00 as the end of the day, and one in the small hours as being on the next.
func meant(hours availability.Hours) availability.Hours {
	start, startErr := span.ParseTimeOfDay(strings.TrimSpace(hours.Start))
	end, endErr := span.ParseTimeOfDay(strings.TrimSpace(hours.End))
	if startErr != nil || endErr != nil {
		return hours
	}
	if end == 0 {
		return availability.Hours{Start: hours.Start, End: span.EndOfDay.String()}
	}
	hours.EndsNextDay = end < start && end <= latestNight || end <= start && hours.EndsNextDay
	return hours
}

// ifGiven is nil for hours that were left empty.
func ifGiven(hours availability.Hours) *availability.Hours {
	if hours.Start+hours.End == "" {
		return nil
	}
	return new(meant(hours))
}

func (r *Reading) byDay(inputPath, formPath string, rows []dayRow) map[string]*availability.Hours {
	byDay := map[string]*availability.Hours{}
	for weekday, row := range rows {
		key := strconv.Itoa(weekday)
		r.rows[inputPath+"."+key] = rowName(formPath, weekday)
		switch row.Mode {
		case ownHours:
			byDay[key] = new(meant(row.Hours))
		case noHours:
			byDay[key] = nil
		}
	}
	return byDay
}

// block takes sleep as the whole night, of which only the part within the study hours matters.
func (row pauseRow) block() availability.Block {
	if row.Type == availability.Sleep {
		row.EndsNextDay, row.Trim = row.Start != row.End, true
	}
	return availability.Block{
		Type: row.Type, Hours: meant(row.Hours), Weekdays: row.Weekdays, Description: row.Description,
		CanMove: row.CanMove && row.Type.IsMeal(), Trim: row.Trim,
	}
}

func (r *Reading) readWeek(a WeekAnswers) {
	in := &r.Input
	in.Timezone, in.StudyHours, in.TravelBuffer = a.Timezone, meant(a.StudyHours), r.number("travel_buffer_min", a.TravelBuffer)
	in.SelfStudyHours, in.StudyHoursByDay = a.SelfStudy, r.byDay("study_hours_by_day", "days", a.Days)
	in.SelfStudyHours.Hours = meant(a.SelfStudy.Hours)
	if a.SelfStudy.Enabled {
		in.SelfStudyHoursByDay, in.ReviewSelfStudy = r.byDay("self_study_hours_by_day", "self_study_days", a.SelfStudyDays), ifGiven(a.ReviewSelfStudy)
	}
	for i, row := range a.Classes {
		if row.Start+row.End+row.Name+row.Subject != "" {
			r.readClass(rowName("academy_schedules", i), row)
		}
	}
	for i, row := range a.Pauses {
		if path := rowName("non_study_time_blocks", i); row.Start+row.End != "" {
			if len(row.Weekdays) == 0 {
				r.check.Fail(path+".days_of_week", i18n.T("resource.no_weekday"))
			}
			r.rows[rowName("non_study_time_blocks", len(in.Blocks))] = path
			in.Blocks = append(in.Blocks, row.block())
		}
	}
	for i, row := range a.DaysOff {
		if row.Date+row.Until != "" {
			r.readDaysOff(rowName("exclusions", i), row)
		}
	}
}

// readClass makes an entry for each of the row's weekdays.
func (r *Reading) readClass(path string, row classRow) {
	if len(row.Weekdays) == 0 {
		r.check.Fail(path+".days_of_week", i18n.T("resource.no_weekday"))
	}
	class := availability.Academy{Hours: meant(row.Hours), Name: row.Name, Subject: row.Subject, TravelMinutes: r.number(path+".travel_time_minutes", row.Travel)}
	class.From, class.To = row.From, row.To
	for _, weekday := range row.Weekdays {
		class.Weekday = &weekday
		r.rows[rowName("academy_schedules", len(r.Input.Academies))] = path
		r.Input.Academies = append(r.Input.Academies, class)
	}
}

func (r *Reading) readDaysOff(path string, row dayOffRow) {
	entry := availability.Exclusion{Date: row.Date, Until: row.Until, Type: row.Type, Reason: row.Reason}
	if allow, err := strconv.ParseBool(row.AllowSelfStudy); err == nil {
		entry.AllowSelfStudy = &allow
	}
	r.rows[rowName("exclusions", len(r.Input.Exclusions))] = path
	r.Input.Exclusions = append(r.Input.Exclusions, entry)
}
