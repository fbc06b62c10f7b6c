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
	studyIsKnown := c.studyHours(in.StudyHours, in.StudyHoursByDay)
	if in.SelfStudyHours.Enabled {
		c.schedule.selfStudy = c.hours("self_study_hours", in.SelfStudyHours.Hours)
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

// hours returns an empty Range for bad hours.
func (c checker) hours(path string, hours Hours) Range {
	startPath, endPath := path+".start_time", path+".end_time"
	r := Range{c.TimeOfDay(startPath, hours.Start), c.TimeOfDay(endPath, hours.End)}
	if c.Failed(startPath) || c.Failed(endPath) {
		return Range{}
	}
	if r.isEmpty() {
		c.Fail(endPath, i18n.T("availability.time_order"))
		return Range{}
	}
	return r
}

func (c checker) studyHours(usual Hours, byDay map[string]*Hours) (allRead bool) {
	hours := c.hours("study_hours", usual)
	allRead = !hours.isEmpty()
	known := 0
	for weekday := range c.schedule.study {
		key := strconv.Itoa(weekday)
		own, differs := byDay[key]
		if !differs {
			c.schedule.study[weekday] = hours
			continue
		}
		known++
		if own != nil {
			c.schedule.study[weekday] = c.hours("study_hours_by_day."+key, *own)
			allRead = allRead && !c.schedule.study[weekday].isEmpty()
		}
	}
	if known < len(byDay) {
		c.Fail("study_hours_by_day", i18n.T("availability.weekday"))
	}
	return allRead
}

func (c checker) exclusion(path string, entry Exclusion, allowOnHoliday bool) {
	kind := checkType(c.Check, path+".type", entry.Type, ExclusionTypes)
	c.OptionalLine(path+".reason", entry.Reason, maxNoteLength)
	date := c.Date(path+".date", entry.Date)
	_, isRepeat := c.schedule.exclusions[date]
	switch {
	case date.IsZero():
	case !c.schedule.First.IsZero() && (date < c.schedule.First || date > c.schedule.Last):
		c.Fail(path+".date", i18n.T("availability.outside_period"))
	case isRepeat:
		c.Fail(path+".date", i18n.T("availability.repeated_date"))
	default:
		if entry.AllowSelfStudy != nil {
			allowOnHoliday = *entry.AllowSelfStudy
		}
		c.schedule.exclusions[date] = exclusion{kind, kind == Holiday && allowOnHoliday}
	}
}

func (c checker) academy(path string, academy Academy) {
	name := c.OptionalLine(path+".academy_name", academy.Name, maxNameLength)
	subject := c.OptionalLine(path+".subject", academy.Subject, maxNameLength)
	travel := c.Between(path+".travel_time_minutes", academy.TravelMinutes, 0, MaxTravelMinutes)
	hours := c.hours(path, academy.Hours)
	if academy.Weekday == nil || !isWeekday(*academy.Weekday) {
		c.Fail(path+".day_of_week", i18n.T("availability.weekday"))
		return
	}
	if hours.isEmpty() {
		return
	}
	added := class{
		Range: hours, path: path, weekday: time.Weekday(*academy.Weekday),
		travel: span.TimeOfDay(min(max(travel, 0), MaxTravelMinutes)),
		label:  strings.TrimSpace(name + " " + subject),
	}
	for _, other := range c.schedule.classes {
		if other.weekday == added.weekday && other.overlaps(hours) {
			c.Fail(path+".start_time", i18n.T("availability.classes_overlap", "hours", other.String()))
		}
	}
	c.schedule.classes = append(c.schedule.classes, added)
}

func (c checker) block(path string, block Block, studyIsKnown bool) {
	added := pause{
		kind:  checkType(c.Check, path+".type", block.Type, BlockTypes),
		label: c.OptionalLine(path+".description", block.Description, maxNoteLength),
		Range: c.hours(path, block.Hours),
	}
	onlyIsRead := c.areWeekdays(path+".days_of_week", block.Weekdays)
	exceptIsRead := c.areWeekdays(path+".exclude_days", block.ExceptWeekdays)
	if added.isEmpty() || !onlyIsRead || !exceptIsRead {
		return
	}
	if c.Failed(path + ".type") {
		added.kind = OtherBlock
	}
	for weekday := range added.weekdays {
		isIncluded := len(block.Weekdays) == 0 || slices.Contains(block.Weekdays, weekday)
		added.weekdays[weekday] = isIncluded && !slices.Contains(block.ExceptWeekdays, weekday)
	}
	liesInStudyHours := func(d time.Weekday) bool { return added.weekdays[d] && c.schedule.study[d].contains(added.Range) }
	if added.weekdays == [7]bool{} {
		c.Fail(path+".exclude_days", i18n.T("availability.no_weekday_left"))
	} else if studyIsKnown && !anyWeekday(liesInStudyHours) {
		c.Fail(path+".start_time", i18n.T("availability.outside_study_hours"))
	}
	for _, other := range c.schedule.pauses {
		if other.overlaps(added.Range) && anyWeekday(func(d time.Weekday) bool { return other.weekdays[d] && added.weekdays[d] }) {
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
