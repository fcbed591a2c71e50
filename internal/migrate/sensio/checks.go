package sensio

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/migrate/sensio/expression"
	"github.com/annolint/annolint/php"
)

func (d *judge) judgeCheckAlone(it *item) {
	d.refuseForListener(it, argumentsEvent)
	if it.kind == security {
		d.refuseForVoter(it)
		return
	}
	subject := d.value(it, "subject")
	if _, isAll := d.texts(subject, it.Decl); !isAll {
		d.refuse(it, "it is not known which argument its subject names", "write the subject as a string")
	}
	if subject != nil && subject.Kind == php.Array && !subject.IsList() {
		d.refuse(it, "Sensio ignores the keys of a subject, and Symfony gives them to the voter", "remove the keys")
	}
}

// subjectsOf returns the names that a check looks up among the arguments and the request's attributes.
func (d *judge) subjectsOf(it *item) []string {
	if it.kind == security {
		return expression.ForIsGranted(d.text(it, "expression")).Arguments
	}
	names, _ := d.texts(d.value(it, "subject"), it.Decl)
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

func (d *judge) judgeChecks(a *action) {
	d.judgeInheritedInvoke(a, security, isGranted)
	for _, it := range d.itemsOf(a, security, isGranted) {
		for _, name := range d.subjectsOf(it) {
			if a.parameter(name) != nil {
				continue
			}
			const format = "%s has no argument $%s; Sensio then looks among the request's attributes, and Symfony does not"
			d.refuse(it, fmt.Sprintf(format, a, name), fmt.Sprintf("add the argument $%s to that method", name))
		}
		if payload := payloadOf(a); payload != nil {
			const format = "Sensio checks access after %s has read and validated $%s, and Symfony before"
			d.refuse(it, fmt.Sprintf(format, payload, payload.Decl.Name),
				"write Symfony's #[IsGranted] by hand, if the check may come first and does not need that argument")
		}
	}
	d.judgeOrder(a)
}

// payloadOf returns an attribute whose argument Symfony fills in between its own checks and Sensio's, or nil.
func payloadOf(a *action) *php.Annotation {
	late := []string{"MapRequestPayload", "MapQueryString", "MapUploadedFile"}
	for _, parameter := range a.method.Members {
		for _, attribute := range parameter.Attributes {
			if slices.Contains(late, php.ShortName(attribute.Class)) {
				return attribute
			}
		}
	}
	return nil
}

// judgeOrder keeps a check from overtaking another, where that could show. Today Symfony's checks run first, then
// each @Security, then each @IsGranted. Of those that move, the class's run before the method's.
func (d *judge) judgeOrder(a *action) {
	today := slices.Concat(d.itemsOf(a, symfonyIsGranted), d.itemsOf(a, security), d.itemsOf(a, isGranted))
	for i, later := range today {
		for _, earlier := range today[:i] {
			if d.mayOvertake(later, earlier) {
				continue
			}
			if later.isOnClass() && !earlier.isOnClass() {
				const format = "it runs after %s, and would run before it, so that a visitor could get another answer"
				d.refuse(later, fmt.Sprintf(format, d.named(earlier)), "put it on each method, below the other checks")
			} else if earlier.kind != symfonyIsGranted {
				d.require(later, earlier, "it would run before that check, and a visitor could get another answer")
			}
		}
	}
}

// mayOvertake reports whether two checks deny in the same way, and the later cannot rely on the earlier.
// A voter of the application's own may well fail for a visitor whom a role has kept out so far.
func (d *judge) mayOvertake(later, earlier *item) bool {
	if !earlier.isSensios() && earlier.kind != symfonyIsGranted {
		return false
	}
	for _, key := range []string{"statusCode", "exceptionCode"} {
		if d.value(later, key) != nil || d.value(earlier, key) != nil {
			return false
		}
	}
	if d.ownMessage(later) != d.ownMessage(earlier) {
		return false
	}
	if later.kind == security {
		return expression.AsksOnlyForRoles(d.text(later, "expression"))
	}
	return expression.IsRole(d.text(later, "attributes"))
}

// ownMessage returns the message of a check, or "" for one that only says that access is denied.
func (d *judge) ownMessage(it *item) string {
	message := d.value(it, "message")
	if message == nil || message.Text == expression.DefaultMessage {
		return ""
	}
	return message.String()
}
