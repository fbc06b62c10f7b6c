package pricing

import (
	"fmt"
	"strconv"
	"strings"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const (
	MaxScaleSteps  = 6
	maxDenominator = 100
)

// Fraction is a share from nothing to all, written as "2/3" or "50%". Thirds have no exact percentage.
type Fraction string

// parts is 0 of 0 for a text that is no such share.
func (f Fraction) parts() (part, whole int) {
	text := strings.ReplaceAll(string(f), " ", "")
	if percent, found := strings.CutSuffix(text, "%"); found {
		text = percent + "/100"
	}
	above, below, _ := strings.Cut(text, "/")
	part, aboveErr := strconv.Atoi(above)
	whole, belowErr := strconv.Atoi(below)
	if aboveErr != nil || belowErr != nil || part < 0 || part > whole || whole > maxDenominator {
		return 0, 0
	}
	return part, whole
}

// exceeds reports whether the fraction is more than part of whole.
func (f Fraction) exceeds(part, whole int) bool {
	own, ownWhole := f.parts()
	return own*whole > part*ownWhole
}

// ScaleStep gives a share of the price back to whoever withdraws before a share of the time has passed.
type ScaleStep struct {
	Before Fraction `json:"before"`
	Refund Fraction `json:"refund"`
}

// Scale is a posted refund scale. After its last step nothing goes back.
type Scale []ScaleStep

// Checked drops blank steps, which a form sends.
func (scale Scale) Checked(check *fault.Check) (checked Scale) {
	if len(scale) > MaxScaleSteps {
		check.Fail("refund_scale", i18n.N("invalid.too_many", MaxScaleSteps))
		return nil
	}
	for i, step := range scale {
		prefix := fmt.Sprintf("refund_scale[%d].", i)
		step = ScaleStep{Fraction(strings.TrimSpace(string(step.Before))), Fraction(strings.TrimSpace(string(step.Refund)))}
		if step == (ScaleStep{}) {
			continue
		}
		if _, whole := step.Before.parts(); whole == 0 {
			check.Fail(prefix+"before", i18n.T("scale.bad_fraction"))
		} else if len(checked) > 0 && !step.Before.exceeds(checked[len(checked)-1].Before.parts()) {
			check.Fail(prefix+"before", i18n.T("scale.out_of_order"))
		}
		if _, whole := step.Refund.parts(); whole == 0 {
			check.Fail(prefix+"refund", i18n.T("scale.bad_fraction"))
		}
		checked = append(checked, step)
	}
	return checked
}

// Share is how much goes back when so many of all the dates or days have passed.
func (scale Scale) Share(passed, all int) (part, whole int) {
	for _, step := range scale {
		if step.Before.exceeds(passed, all) {
			return step.Refund.parts()
		}
	}
	return 0, 1
}

func (scale Scale) Describe(l *i18n.Locale) string {
	steps := make([]string, len(scale))
	for i, step := range scale {
		steps[i] = l.T("scale.step", "refund", string(step.Refund), "before", string(step.Before))
	}
	return l.T("scale.posted", "steps", strings.Join(steps, "; "))
}
