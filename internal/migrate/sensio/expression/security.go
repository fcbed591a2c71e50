package expression

import (
	"regexp"
	"slices"
	"strings"
)

// Check is the expression of a @Security, as Symfony's ExpressionVoter needs it.
type Check struct {
	Text string
	// Arguments holds the controller's arguments that the subject must pass. With NeedsRequest it passes
	// the request too. One value is the subject itself, and several are a map by name.
	Arguments    []string
	NeedsRequest bool
	// Unknown is a function that may not mean the same to the voter, or "".
	Unknown string
}

// sharedVariables have the same value for Sensio and for Symfony. They hide an argument of the same name.
var sharedVariables = []string{"token", "user", "trust_resolver", "auth_checker"}

// requestVariables all hold the request for Sensio.
var requestVariables = []string{"request", "subject", "object"}

var loginFunctions = []string{"is_authenticated", "is_fully_authenticated", "is_remember_me"}

// sharedFunctions read no variable that differs. A function of the application's own may read any.
var sharedFunctions = append([]string{"is_granted", "constant", "enum", "min", "max"}, loginFunctions...)

// ForIsGranted rewrites the expression of a @Security.
func ForIsGranted(source string) (check Check) {
	tokens := scan(source)
	for _, name := range namesOf(tokens, function) {
		if check.Unknown == "" && !slices.Contains(sharedFunctions, name) {
			check.Unknown = name
		}
	}
	for _, name := range namesOf(tokens, variable) {
		switch {
		case slices.Contains(requestVariables, name):
			check.NeedsRequest = true
		case name != "roles" && !slices.Contains(sharedVariables, name):
			check.Arguments = append(check.Arguments, name)
		}
	}
	check.Text = renamed(source, check.newNames())
	return check
}

// HasMap reports whether the subject is a map of several values.
func (c Check) HasMap() bool { return len(c.Arguments) > 1 || len(c.Arguments) == 1 && c.NeedsRequest }

func (c Check) newNames() map[string]string {
	names := map[string]string{"roles": "role_names"}
	if !c.HasMap() {
		for _, name := range c.Arguments {
			names[name] = "subject"
		}
		return names
	}
	for _, name := range c.Arguments {
		names[name] = `subject["` + name + `"]`
	}
	for _, name := range requestVariables {
		names[name] = `subject["request"]`
	}
	return names
}

// loginAttribute matches what Symfony's own voters grant only to a user who is logged in.
var loginAttribute = regexp.MustCompile(`^(ROLE_\w+|IS_AUTHENTICATED(_FULLY|_REMEMBERED)?|IS_REMEMBERED)$`)

// IsRole reports whether an attribute of a check is a role or a level of login.
func IsRole(attribute string) bool { return loginAttribute.MatchString(attribute) }

// AsksOnlyForRoles reports whether the expression only joins checks of roles with "and" and "or".
// It then never throws, and is false for a visitor who is not logged in.
func AsksOnlyForRoles(source string) bool {
	tokens := scan(source)
	joiners := []string{"(", ")", "and", "or", "&", "|"}
	return len(tokens) > 0 && !slices.ContainsFunc(tokens, func(t token) bool {
		switch t.kind {
		case quoted:
			isArgument := strings.HasSuffix(strings.TrimRight(source[:t.start], " ("), "is_granted")
			return !isArgument || !IsRole(t.text[1:len(t.text)-1])
		case function:
			return t.text != "is_granted" && !slices.Contains(loginFunctions, t.text)
		}
		return !slices.Contains(joiners, t.text)
	})
}

// DefaultMessage is that of a @Security without one. Symfony's would quote the expression.
const DefaultMessage = "Access denied."
