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

// catalogue panics if malformed, which the tests would catch as it is embedded.
var catalogue = func() []exercise {
	var file struct{ Exercise []exercise }
	meta, err := toml.Decode(catalogueFile, &file)
	if err != nil || len(meta.Undecoded()) > 0 {
		panic(fmt.Sprint("exercises.toml: ", err, meta.Undecoded()))
	}
	return file.Exercise
}()

// movement is a job in a workout, which any of several exercises can do.
type movement string

const (
	squat         movement = "squat"
	hinge         movement = "hinge"
	lunge         movement = "lunge"
	calves        movement = "calves"
	chestPress    movement = "chest_press"
	shoulderPress movement = "shoulder_press"
	row           movement = "row"
	pullDown      movement = "pull_down"
	upperBack     movement = "upper_back"
	sideRaise     movement = "side_raise"
	biceps        movement = "biceps"
	triceps       movement = "triceps"
	core          movement = "core"
	interval      movement = "interval"
	steady        movement = "steady"
	stretch       movement = "stretch"
)

type exercise struct {
	ID        string
	Movement  movement
	Muscles   []Muscles
	Equipment Equipment
	Level     Level
	Weighted  bool // It gets harder by adding weight.
	Accessory bool // It is never done heavy.
	Timed     bool
	EachSide  bool `toml:"each_side"`
	Name, Cue wording
}

type wording struct{ En, Ko, Es string }

func (w wording) in(l *i18n.Locale) string {
	switch l {
	case i18n.Korean:
		return w.Ko
	case i18n.Spanish:
		return w.Es
	}
	return w.En
}

// findExercise names an unknown exercise by its id, so that a workout stored by a later version can still be shown.
func findExercise(id string) *exercise {
	for i := range catalogue {
		if catalogue[i].ID == id {
			return &catalogue[i]
		}
	}
	return &exercise{ID: id, Name: wording{id, id, id}}
}

// exercisesFor lists what the person can do for each movement, best first.
func exercisesFor(in Input) map[movement][]*exercise {
	choices := map[movement][]*exercise{}
	for i, e := range catalogue {
		if e.Level.rank() <= in.Level.rank() && (e.Equipment == "" || slices.Contains(in.Equipment, e.Equipment)) {
			choices[e.Movement] = append(choices[e.Movement], &catalogue[i])
		}
	}
	return choices
}

// Muscles is a set of muscle groups.
type Muscles uint16

var muscleNames = []string{"chest", "back", "shoulders", "biceps", "triceps", "quads", "hamstrings", "glutes", "calves"}

func (m Muscles) Overlaps(other Muscles) bool { return m&other != 0 }

// UnmarshalTOML reads the name of one group.
func (m *Muscles) UnmarshalTOML(value any) error {
	name, _ := value.(string)
	index := slices.Index(muscleNames, name)
	if index < 0 {
		return fmt.Errorf("%v is not a muscle group", value)
	}
	*m = 1 << index
	return nil
}
