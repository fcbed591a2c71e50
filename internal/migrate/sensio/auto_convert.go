package sensio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// While auto_convert is on, Sensio converts every typed parameter before MapEntity is asked, and ignores its options.
// So the first MapEntity needs the setting off, and that changes each action of the application: a converter that
// stays no longer gets its class from the type, and a parameter without one goes to Symfony's resolvers.

// obstacle is something that would work differently with auto_convert off.
type obstacle struct {
	place, message, help string
	// unless is a move that removes the obstacle, or nil.
	unless *Move
}

// noteUnclear records a converter of which it is not known what auto_convert fills in.
func (d *judge) noteUnclear(it *item) {
	isClear := it.isSensios() && d.text(it, "name") != ""
	if isClear || d.classOf(it) != "" {
		return
	}
	d.obstacles = append(d.obstacles, obstacle{
		place:   d.job.PlaceOf(it.Annotation),
		message: fmt.Sprintf("%s stays, and may take its class from a parameter's type", it),
		help:    "give that one " + argument(it, "class", "Name::class") + ", with the class of its parameter",
		unless:  it.move,
	})
}

// noteIncomplete records a converter that cannot stay as it is, because auto_convert fills in a part of it.
func (d *judge) noteIncomplete(l lookup) {
	var missing []string
	if d.classOf(l.by) == "" && len(classesOf(l.parameter)) > 0 {
		missing = append(missing, classArgument(l.by, l.parameter))
	}
	if optional := isOptional(l.parameter); optional != d.isSetOptional(l.by) {
		missing = append(missing, argument(l.by, "isOptional", fmt.Sprint(optional)))
	}
	if len(missing) == 0 {
		return
	}
	d.obstacles = append(d.obstacles, obstacle{
		place:   d.job.PlaceOf(l.by.Annotation),
		message: fmt.Sprintf("%s stays, and would no longer follow the type of $%s", l.by, l.parameter.Name),
		help:    "give that one " + strings.Join(missing, ", "),
		unless:  l.by.move,
	})
}

// noteByType records how a parameter that has only its type would fare with Symfony's resolvers.
func (d *judge) noteByType(a *action, l lookup, found []difference) {
	name := l.parameter.Name
	classes := classesOf(l.parameter)
	help := fmt.Sprintf(`keep that parameter with Sensio: add @ParamConverter("%s"`, name)
	if len(classes) > 0 {
		help += `, class=\` + classes[0] + "::class"
	}
	if isOptional(l.parameter) {
		help += ", isOptional=true"
	}
	help += fmt.Sprintf(") to %s", a)
	switch {
	case len(classes) > 1:
		found = append(found, difference{message: fmt.Sprintf("Symfony finds no entity for the union type of $%s", name)})
	case d.isDate(classOfType(l.parameter)):
		const format = "a timestamp for $%s is in the default time zone for Sensio, and in UTC for Symfony"
		found = []difference{{message: fmt.Sprintf(format, name)}}
		help += "; or accept Symfony's way with #[MapDateTime] on the parameter"
	}
	for _, diff := range found {
		o := obstacle{place: d.job.Place(a.method.File, l.parameter.NameSpan.Start), message: diff.message, help: help}
		if diff.isAboutConverter {
			o.help = diff.help
		}
		if diff.unless != nil {
			o.unless = diff.unless.move
		}
		d.obstacles = append(d.obstacles, o)
	}
}

// noteUnreadControllers records the code that may hold actions and could not be read.
func (d *judge) noteUnreadControllers(files []*php.File) {
	const message = "this may hold controllers, and cannot be read"
	for _, file := range files {
		mayMatter := strings.Contains(file.Source, "Controller") || strings.Contains(file.Source, namespace)
		if file.Err != nil && mayMatter {
			place := d.job.Place(file, file.Err.Span.Start)
			d.obstacles = append(d.obstacles, obstacle{place: place, message: message, help: "correct its syntax"})
		}
	}
	for _, gap := range d.job.Unread.Gaps {
		if place := d.job.Display(gap.Path); strings.Contains(place, "Controller") {
			d.obstacles = append(d.obstacles, obstacle{place: place, message: message, help: "make it readable"})
		}
	}
}

// maxPlaces keeps a message to a few lines. The next run names the places that follow.
const maxPlaces = 5

// refuseForAutoConvert leaves all converters if anything stands against switching the setting off.
func (d *judge) refuseForAutoConvert() {
	standing := slices.DeleteFunc(slices.Clone(d.obstacles), func(o obstacle) bool { return d.isMoving(o.unless) })
	if !d.settings.mustSwitch() || len(standing) == 0 {
		return
	}
	first := standing[0]
	var others []string
	for _, o := range standing {
		if o.place != first.place && !slices.Contains(others, o.place) {
			others = append(others, o.place)
		}
	}
	help := first.help
	if len(others) > maxPlaces {
		others = append(others[:maxPlaces], fmt.Sprintf("%d more", len(others)-maxPlaces))
	}
	if len(others) > 0 {
		help += ". Other places also need the setting: " + strings.Join(others, ", ")
	}
	const format = "MapEntity works only with Sensio's auto_convert off, and %s needs it on: %s"
	for _, it := range d.converters {
		d.refuse(it, fmt.Sprintf(format, first.place, first.message), help)
	}
}

// classArgument returns the text that gives a converter the class of its parameter.
func classArgument(it *item, parameter *php.Decl) string {
	classes := classesOf(parameter)
	if len(classes) == 0 {
		return `"class"`
	}
	return argument(it, "class", `\`+classes[0]+"::class")
}

func argument(it *item, key, value string) string {
	if it.Spelling == php.Attribute {
		return key + ": " + value
	}
	return key + "=" + value
}
