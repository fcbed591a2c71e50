package verify

import (
	"encoding/base64"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// variable is a named value of the application's environment or settings.
type variable struct {
	Name, Value string
	Source      source
}

// source is where a variable comes from.
type source string

const (
	// fromEnvironment is the environment of the process. Most of it, such as PATH, is no secret.
	fromEnvironment source = "environment"
	// fromDotenv is a variable that Symfony has loaded from a .env file.
	fromDotenv source = "dotenv"
	// fromEnvFile and fromParameterFile are lines of files that annolint reads itself, even if PHP cannot.
	fromEnvFile       source = "env file"
	fromParameterFile source = "parameter file"
	// fromContainer is a parameter, or a setting of a bundle. There are thousands, and many name classes.
	fromContainer source = "container"
)

// secret is a text to hide.
type secret struct {
	text, standIn string
	// isCredential is set for a password or a key, of which even a part is hidden. Others are only private.
	isCredential bool
}

const (
	// shortestPrivate keeps common texts such as "dev" and "3306" from being replaced everywhere.
	shortestPrivate = 8
	// shortestCredential is lower, and so such a text is only hidden where it is a word of its own.
	shortestCredential = 4
)

var (
	soundsPrivate = lazyRegexp(`(?i)SECRET|KEY|TOKEN|PASS|DSN|URL|CREDENTIAL`)
	namesPassword = lazyRegexp(
		`(?i)(SECRET|TOKEN|PASS(WORD|WD|PHRASE)?|[_.]PWD?|SALT|CREDENTIALS?)([_.]?\d+)?$`)
	namesKey        = lazyRegexp(`(?i)KEY([_.]?\d+)?$`)
	keyCharacters   = lazyRegexp(`^[A-Za-z0-9][\w+/=-]{19,}$`)
	digitsInLetters = lazyRegexp(`\d[A-Za-z]+\d`)
	plainWords      = lazyRegexp(`^[A-Za-z_\\/ ]*$`)
	// noValue is a switch, or a reference to another variable.
	noValue = lazyRegexp(`^(?i:true|false|null|none|%[\w.:()]+%|\$\{\w+\}|env_[0-9a-f]{16}_\w+_[0-9a-f]{32})$`)
	// credentialsInDSN finds the user and the password. Redis and Sentry put a key in the user's place.
	credentialsInDSN = lazyRegexp(`://([^:/@\s]*)(?::(\S*))?@`)
	passwordInQuery  = lazyRegexp(`(?i)(?:pass(?:word|wd)?|pwd|secret|token|key|auth|signature)=([^&;\s]+)`)
	passwordInJSON   = lazyRegexp(`(?i)(?:pass(?:word)?|secret|token|key)"\s*:\s*"((?:[^"\\]|\\.)+)"`)
)

// valueAsSecret returns the value, or nothing if it may be shown.
func (v variable) valueAsSecret() []secret {
	if v.Name == "APP_ENV" || noValue().MatchString(v.Value) || !(v.isCredential() || v.isPrivate()) {
		return nil
	}
	return []secret{{v.Value, v.standIn(""), v.isCredential()}}
}

// secretsInside returns what code may take out of the value, or make of it.
func (v variable) secretsInside() (found []secret) {
	isCredential := v.isCredential() && !noValue().MatchString(v.Value)
	if isCredential && len(v.Value) >= shortestPrivate {
		found = append(found, secret{base64.StdEncoding.EncodeToString([]byte(v.Value)), v.standIn("base64:"), true})
	}
	parts := credentialsIn(v.Value)
	if isCredential && strings.Contains(v.Value, "\n") {
		parts = slices.AppendSeq(parts, strings.Lines(v.Value))
	}
	for _, part := range parts {
		if part = strings.TrimSpace(part); len(part) >= shortestCredential && !noValue().MatchString(part) {
			found = append(found, secret{part, v.standIn("key:pass:"), true})
		}
	}
	return found
}

func (v variable) isCredential() bool {
	switch {
	case len(v.Value) < shortestCredential:
		return false
	case namesPassword().MatchString(v.Name):
		return true
	case namesKey().MatchString(v.Name):
		// The keys of a container are mostly those of a cache, a session or a translation.
		return len(v.Value) >= shortestPrivate && (v.Source != fromContainer || !plainWords().MatchString(v.Value))
	}
	return v.Source != fromContainer && keyCharacters().MatchString(v.Value) && digitsInLetters().MatchString(v.Value)
}

func (v variable) isPrivate() bool {
	switch {
	case len(v.Value) < shortestPrivate:
		return false
	case v.Source == fromContainer:
		return credentialsInDSN().MatchString(v.Value)
	case v.Source == fromDotenv || soundsPrivate().MatchString(v.Name):
		return true
	}
	return v.Source != fromEnvironment && !plainWords().MatchString(v.Value)
}

// standIn is written as Symfony would refer to the value.
func (v variable) standIn(processor string) string {
	if v.Source == fromContainer || v.Source == fromParameterFile {
		return "%" + processor + v.Name + "%"
	}
	return "%env(" + processor + v.Name + ")%"
}

// credentialsIn returns the passwords in a DSN or in JSON, as they are written and as they are meant.
func credentialsIn(value string) (parts []string) {
	if found := credentialsInDSN().FindStringSubmatch(value); found != nil {
		user, password := found[1], found[2]
		parts = append(parts, password)
		if (password == "" && !plainWords().MatchString(user)) || keyCharacters().MatchString(user) {
			parts = append(parts, user)
		}
	}
	for _, pattern := range []*regexp.Regexp{passwordInQuery(), passwordInJSON()} {
		for _, found := range pattern.FindAllStringSubmatch(value, -1) {
			parts = append(parts, found[1])
		}
	}
	for _, part := range parts {
		if decoded, err := url.PathUnescape(strings.ReplaceAll(part, "%%", "%")); err == nil && decoded != part {
			parts = append(parts, decoded)
		}
	}
	return parts
}
