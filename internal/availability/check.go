package availability

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Check is New for an Input within a larger request. It records the errors in check, and returns a Schedule of
// whatever could be read, so that a form can draw its Week while it is still being corrected.
func (in Input) Check(check *fault.Check) *Schedule {
	c := checker{check, &Schedule{exclusions: map[span.Date]exclusion{}}}
	c.schedule.Zone = check.Zone("timezone", cmp.Or(in.Timezone, "UTC"))
	c.period(in.Period)
	study := in.StudyHours.Check(check, "study_hours")
	studyIsKnown := c.byDay(&c.schedule.study, "study_hours_by_day", study, in.StudyHoursByDay) && !study.IsEmpty()
	var selfStudy Range
	if in.SelfStudyHours.Enabled {
		selfStudy = in.SelfStudyHours.Check(check, "self_study_hours")
	}
	c.byDay(&c.schedule.selfStudy, "self_study_hours_by_day", selfStudy, in.SelfStudyHoursByDay)
	if in.ReviewSelfStudy != nil {
		c.schedule.reviewSelfStudy = in.ReviewSelfStudy.Check(check, "self_study_hours_on_review_days")
	}
	if c.isWithin("exclusions", len(in.Exclusions), MaxDays) {
		for i, entry := range in.Exclusions {
			c.exclusion(fmt.Sprintf("exclusions[%d]", i), entry, in.SelfStudyHours.AllowOnHoliday)
		}
	}
	if c.isWithin("academy_schedules", len(in.Academies), MaxAcademies) {
		for i, academy := range in.Academies {
			c.academy(fmt.Sprintf("academy_schedules[%d]", i), academy)
		}
	}
	if c.isWithin("non_study_time_blocks", len(in.Blocks), MaxBlocks) {
		for i, block := range in.Blocks {
			c.block(fmt.Sprintf("non_study_time_blocks[%d]", i), block, studyIsKnown)
		}
	}
	return c.schedule
}

type checker struct {
	*fault.Check
	schedule *Schedule
}

func (c checker) isWithin(path string, length, limit int) bool {
	if length > limit {
		c.Fail(path, i18n.N("availability.too_many", limit))
	}
	return length <= limit
}

func (c checker) period(period Period) {
	const startPath, endPath = "period.period_start", "period.period_end"
	first, last := c.Date(startPath, period.Start), c.Date(endPath, period.End)
	switch {
	case c.Failed(startPath) || c.Failed(endPath):
	case last <= first:
		c.Fail(endPath, i18n.T("availability.period_order"))
	case last.Sub(first) >= MaxDays:
		c.Fail(endPath, i18n.N("availability.period_too_long", MaxDays))
	default:
		c.schedule.First, c.schedule.Last = first, last
	}
}

// byDay fills a week with the usual hours and their exceptions.
func (c checker) byDay(week *[7]Range, path string, usual Range, exceptions map[string]*Hours) (allRead bool) {
	allRead = true
	known := 0
	for weekday := range week {
		key := strconv.Itoa(weekday)
		own, differs := exceptions[key]
		if !differs {
			week[weekday] = usual
			continue
		}
		known++
		if own != nil {
			week[weekday] = own.Check(c.Check, path+"."+key)
			allRead = allRead && !week[weekday].IsEmpty()
		}
	}
	if known < len(exceptions) {
		c.Fail(path, i18n.T("availability.weekday"))
	}
	return allRead
}

// exclusion lets a run of days reach outside the period, and over other entries. A single date wins over a run.
func (c checker) exclusion(path string, entry Exclusion, allowOnHoliday bool) {
	added := exclusion{
		kind:   checkType(c.Check, path+".type", entry.Type, ExclusionTypes),
		reason: c.OptionalLine(path+".reason", entry.Reason, maxNoteLength),
	}
	if entry.AllowSelfStudy != nil {
		allowOnHoliday = *entry.AllowSelfStudy
	}
	first := c.Date(path+".date", entry.Date)
	last := first
	if entry.Until != "" {
		last = c.Date(path+".until", entry.Until)
	}
	added.keepsSelfStudy, added.isInRun = added.kind == Holiday && allowOnHoliday, last > first
	earlier, isListed := c.schedule.exclusions[first]
	switch {
	case first.IsZero() || last.IsZero():
	case last < first:
		c.Fail(path+".until", i18n.T("availability.dates_order"))
	case !c.schedule.First.IsZero() && (last < c.schedule.First || first > c.schedule.Last):
		c.Fail(path+".date", i18n.T("availability.outside_period"))
	case added.isInRun:
		for date := max(first, c.schedule.First); date <= min(last, c.schedule.Last); date++ {
			c.schedule.exclusions[date] = cmp.Or(c.schedule.exclusions[date], added)
		}
	case isListed && !earlier.isInRun:
		c.Fail(path+".date", i18n.T("availability.repeated_date"))
	default:
		c.schedule.exclusions[first] = added
	}
}

func (c checker) term(path string, academy Academy) (from, to span.Date) {
	if academy.From != "" {
		from = c.Date(path+".from", academy.From)
	}
	if academy.To != "" {
		to = c.Date(path+".to", academy.To)
	}
	if !to.IsZero() && to < from {
		c.Fail(path+".to", i18n.T("availability.dates_order"))
	}
	return from, to
}

func (c checker) academy(path string, academy Academy) {
	name := c.OptionalLine(path+".academy_name", academy.Name, maxNameLength)
	subject := c.OptionalLine(path+".subject", academy.Subject, maxNameLength)
	travel := c.Between(path+".travel_time_minutes", academy.TravelMinutes, 0, MaxTravelMinutes)
	hours := academy.Check(c.Check, path)
	from, to := c.term(path, academy)
	if academy.Weekday == nil || !isWeekday(*academy.Weekday) {
		c.Fail(path+".day_of_week", i18n.T("availability.weekday"))
		return
	}
	if hours.IsEmpty() {
		return
	}
	added := class{
		Range: hours, path: path, weekday: time.Weekday(*academy.Weekday),
		travel: span.TimeOfDay(min(max(travel, 0), MaxTravelMinutes)),
		label:  strings.TrimSpace(name + " " + subject), name: name, from: from, to: to,
	}
	for _, other := range c.schedule.classes {
		if other.at(added.weekday).overlaps(hours) && other.sharesTermWith(added) {
			c.Fail(path+".start_time", i18n.T("availability.classes_overlap", "hours", other.String()))
		}
	}
	c.schedule.classes = append(c.schedule.classes, added)
}

func (c checker) block(path string, block Block, studyIsKnown bool) {
	added := pause{
		kind:  checkType(c.Check, path+".type", block.Type, BlockTypes),
		label: c.OptionalLine(path+".description", block.Description, maxNoteLength),
		Range: block.Check(c.Check, path),
	}
	onlyIsRead := c.areWeekdays(path+".days_of_week", block.Weekdays)
	exceptIsRead := c.areWeekdays(path+".exclude_days", block.ExceptWeekdays)
	if added.IsEmpty() || !onlyIsRead || !exceptIsRead {
		return
	}
	if c.Failed(path + ".type") {
		added.kind = OtherBlock
	}
	for weekday := range added.weekdays {
		isIncluded := len(block.Weekdays) == 0 || slices.Contains(block.Weekdays, weekday)
		added.weekdays[weekday] = isIncluded && !slices.Contains(block.ExceptWeekdays, weekday)
	}
	added.canMove = block.CanMove && added.kind.IsMeal()
	liesInStudyHours := func(d time.Weekday) bool {
		today, lastNight := c.schedule.study[d], c.schedule.study[(d+6)%7].shifted(-1)
		return added.weekdays[d] && (today.contains(added.Range) || lastNight.contains(added.Range))
	}
	if added.weekdays == [7]bool{} {
		c.Fail(path+".exclude_days", i18n.T("availability.no_weekday_left"))
	} else if studyIsKnown && !block.Trim && !block.EndsNextDay && !anyWeekday(liesInStudyHours) {
		c.Fail(path+".start_time", i18n.T("availability.outside_study_hours"))
	}
	for _, other := range c.schedule.pauses {
		if added.meets(other) {
			c.Fail(path+".start_time", i18n.T("availability.blocks_overlap", "hours", other.String()))
		}
	}
	c.schedule.pauses = append(c.schedule.pauses, added)
}

func (c checker) areWeekdays(path string, days []int) bool {
	if slices.ContainsFunc(days, func(day int) bool { return !isWeekday(day) }) {
		c.Fail(path, i18n.T("availability.weekday"))
		return false
	}
	return c.isWithin(path, len(days), 7)
}

func isWeekday(day int) bool { return 0 <= day && day <= 6 }
