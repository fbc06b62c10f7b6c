package workout

import (
	_ "embed"
	"fmt"
	"slices"

	"github.com/BurntSushi/toml"

	"dayloom/internal/i18n"
)

//go:embed exercises.toml
var catalogueFile string

var catalogue, catalogueByID = readCatalogue()

// readCatalogue panics if the file is malformed, which the tests would catch as it is embedded.
func readCatalogue() ([]*Exercise, map[string]*Exercise) {
	var file struct{ Exercise []*Exercise }
	meta, err := toml.Decode(catalogueFile, &file)
	if err != nil || len(meta.Undecoded()) > 0 {
		panic(fmt.Sprint("exercises.toml: ", err, meta.Undecoded()))
	}
	byID := map[string]*Exercise{}
	for _, e := range file.Exercise {
		byID[e.ID] = e
	}
	for _, e := range file.Exercise {
		if e.Harder != "" {
			e.harder = byID[e.Harder]
			e.harder.easier = e
		}
	}
	return file.Exercise, byID
}

// Movement is a job in a workout, which any of several exercises can do.
type Movement string

const (
	squat         Movement = "squat"
	hinge         Movement = "hinge"
	lunge         Movement = "lunge"
	calves        Movement = "calves"
	chestPress    Movement = "chest_press"
	shoulderPress Movement = "shoulder_press"
	row           Movement = "row"
	pullDown      Movement = "pull_down"
	upperBack     Movement = "upper_back"
	sideRaise     Movement = "side_raise"
	biceps        Movement = "biceps"
	triceps       Movement = "triceps"
	core          Movement = "core"
	interval      Movement = "interval"
	steady        Movement = "steady"
	stretch       Movement = "stretch"
)

// The exercises that rules name.
const (
	briskWalk     = "brisk_walk"
	deadlift      = "deadlift"
	easyRun       = "easy_run"
	fastRun       = "fast_run"
	runWalk       = "run_walk"
	steadyMachine = "steady_machine"
)

// Exercise is an entry of the catalogue.
type Exercise struct {
	ID        string
	Movement  Movement
	Muscles   []Muscles
	Equipment Equipment
	Level     Level
	Involves  []Avoidance
	Harder    string // the variant to go on to, for one that cannot take more weight
	Weighted  bool   // It gets harder by adding weight.
	Accessory bool   // It is never done heavy.
	Timed     bool
	EachSide  bool `toml:"each_side"`
	Name, Cue Wording

	harder, easier *Exercise
}

// Wording is a text of the catalogue, in every language.
type Wording struct{ En, Ko, Es string }

func (w Wording) In(l *i18n.Locale) string {
	switch l {
	case i18n.Korean:
		return w.Ko
	case i18n.Spanish:
		return w.Es
	}
	return w.En
}

// Catalogue lists every exercise, by movement.
func Catalogue() []*Exercise { return slices.Clone(catalogue) }

func Exists(id string) bool { return catalogueByID[id] != nil }

// Find names an unknown exercise by its id, so that a workout stored by a later version can still be shown.
func Find(id string) *Exercise {
	if e := catalogueByID[id]; e != nil {
		return e
	}
	return &Exercise{ID: id, Name: Wording{id, id, id}}
}

// IsSteady reports whether it is one unbroken effort, which is logged by time and distance.
func (e *Exercise) IsSteady() bool { return e.Movement == steady }

func (e *Exercise) IsCardio() bool { return e.Movement == steady || e.Movement == interval }

// IsLift reports whether its sets count towards the limits on lifting, and follow the log.
func (e *Exercise) IsLift() bool { return !e.IsCardio() && e.Movement != stretch }

func (e *Exercise) muscles() (all Muscles) {
	for _, group := range e.Muscles {
		all |= group
	}
	return all
}

// easiest is the first of its variants. They share it, so it stands for all of them.
func (e *Exercise) easiest() *Exercise {
	for e.easier != nil {
		e = e.easier
	}
	return e
}

// IsVariantOf reports whether the two are one exercise, or easier and harder forms of one.
func (e *Exercise) IsVariantOf(other *Exercise) bool { return e.easiest() == other.easiest() }

// Muscles is a set of muscle groups.
type Muscles uint16

const (
	chestMuscles Muscles = 1 << iota
	backMuscles
	shoulderMuscles
	bicepsMuscles
	tricepsMuscles
	quadMuscles
	hamstringMuscles
	gluteMuscles
	calfMuscles
)

// muscleNames are in the order of the constants.
var muscleNames = [...]string{"chest", "back", "shoulders", "biceps", "triceps", "quads", "hamstrings", "glutes", "calves"}

func (m Muscles) Overlaps(other Muscles) bool { return m&other != 0 }

// UnmarshalTOML reads the name of one group.
func (m *Muscles) UnmarshalTOML(value any) error {
	name, _ := value.(string)
	index := slices.Index(muscleNames[:], name)
	if index < 0 {
		return fmt.Errorf("%v is not a muscle group", value)
	}
	*m = 1 << index
	return nil
}
