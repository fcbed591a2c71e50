package sensio

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

// event is a kernel event, with the priority of Symfony's listener. That of Sensio's is 0.
type event struct {
	class, name string
	priority    int
}

var (
	controllerEvent = event{"ControllerEvent", "kernel.controller", 0}
	argumentsEvent  = event{"ControllerArgumentsEvent", "kernel.controller_arguments", 20}
	viewEvent       = event{"ViewEvent", "kernel.view", -128}
)

// listener is one of the project's that would run on the other side of Symfony's listener than of Sensio's.
type listener struct {
	event event
	place string
}

// isBetween reports whether a listener of the application changes sides. At equal priority it runs before a bundle's.
func (e event) isBetween(priority int) bool { return (priority >= 0) != (priority >= e.priority) }

const eventNamespace = `Symfony\Component\HttpKernel\Event\`

// replacesController reports whether a method is a listener that sets another controller after Sensio has read the
// metadata. Sensio's still applies then, and Symfony reads that of the new controller.
func (d *judge) replacesController(method *php.Decl) bool {
	if method.Kind != php.Method || len(method.Members) == 0 {
		return false
	}
	isLate := func(priority int) bool { return priority < 0 }
	switch classOfType(method.Members[0]) {
	case eventNamespace + argumentsEvent.class:
	case eventNamespace + controllerEvent.class:
		if !slices.ContainsFunc(d.prioritiesOf(method, controllerEvent), isLate) {
			return false
		}
	default:
		return false
	}
	code := wordsIn(method).String()
	return strings.Contains(code, "-> setController (") && !strings.Contains(code, "-> getAttributes ( ) )")
}

func (d *judge) listenersIn(class *php.Decl) (found []listener) {
	for _, method := range class.Members {
		if method.Kind != php.Method || len(method.Members) == 0 || method.Modifiers&(php.Private|php.Protected) != 0 {
			continue
		}
		for _, e := range []event{argumentsEvent, viewEvent} {
			isListener := slices.Contains(classesOf(method.Members[0]), eventNamespace+e.class)
			if isListener && slices.ContainsFunc(d.prioritiesOf(method, e), e.isBetween) {
				found = append(found, listener{event: e, place: d.job.Place(class.File, method.NameSpan.Start)})
			}
		}
	}
	return found
}

// prioritiesOf looks in getSubscribedEvents(), in #[AsEventListener] and in the tags of services. The default is 0.
func (d *judge) prioritiesOf(method *php.Decl, e event) (priorities []int) {
	class := method.Parent
	var written []string
	if subscribed := class.Method("getSubscribedEvents"); subscribed != nil {
		entry := regexp.MustCompile(`['"]` + regexp.QuoteMeta(method.Name) + `['"] , (- )?(\d+)`)
		for _, match := range entry.FindAllStringSubmatch(wordsIn(subscribed).String(), -1) {
			if match[1] != "" {
				match[2] = "-" + match[2]
			}
			written = append(written, match[2])
		}
	}
	for _, attribute := range slices.Concat(class.Attributes, method.Attributes) {
		for _, argument := range attribute.Args {
			if php.ShortName(attribute.Class) == "AsEventListener" && argument.Name == "priority" {
				written = append(written, class.File.Text(argument.Value.Span))
			}
		}
	}
	for _, services := range d.settings.services {
		written = append(written, taggedPriorities(services, class.Name, e, false)...)
	}
	for _, text := range written {
		priority, _ := strconv.Atoi(text)
		priorities = append(priorities, priority)
	}
	if len(priorities) == 0 {
		return []int{0}
	}
	return priorities
}

// taggedPriorities returns those of the tags for an event, below the definition of a class's service.
func taggedPriorities(node *settings.Node, class string, e event, isInService bool) (written []string) {
	has := func(key, text string) bool { return node.Get(key) != nil && node.Get(key).Text == text }
	isInService = isInService || has("class", class) || has("id", class)
	if isInService && has("event", e.name) && node.Get("priority") != nil {
		return []string{node.Get("priority").Text}
	}
	for _, entry := range node.Entries {
		written = append(written, taggedPriorities(entry.Value, class, e, isInService || entry.Key == class)...)
	}
	return written
}

func (d *judge) refuseForListener(it *item, e event) {
	side, limit, safe := "before", "above", e.priority+1
	if e.priority < 0 {
		side, limit, safe = "after", "below", e.priority-1
	}
	for _, l := range d.code.listeners {
		if l.event != e {
			continue
		}
		const format = "the %s listener at %s runs %s Sensio's, and would not run %s Symfony's, whose priority is %d"
		d.refuse(it, fmt.Sprintf(format, e.name, l.place, side, side, e.priority),
			fmt.Sprintf("give that listener a priority %s %d, such as %d", limit, e.priority, safe))
	}
}
