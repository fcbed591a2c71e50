package symbols

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// HasForeignConstructor reports whether the class has a constructor of which no profile says anything.
func (t *Table) HasForeignConstructor(s *Signature) bool {
	if s.Constructor == nil || s.Constructor.Decl == nil {
		return false
	}
	profile := t.Profiles.For(s.Constructor.Name)
	return profile == nil || profile.PackageOf(s.Constructor.Name) == ""
}

// TakesNothingAsEmptyArray reports whether "new X()" is certain to do what "new X([])" does.
// The first is what a bare attribute calls, and the second what Doctrine calls for a bare annotation.
func (t *Table) TakesNothingAsEmptyArray(s *Signature) bool {
	if len(s.Parameters) == 0 || s.Parameters[0].Required {
		return false
	}
	if !t.HasForeignConstructor(s) {
		return true
	}
	method := s.Constructor.Decl.Method("__construct")
	if method == nil || len(method.Members) == 0 {
		return false // the configuration gave it these parameters
	}
	body := codeOf(method)
	if slices.ContainsFunc(body, seesArgumentsUnnamed) {
		return false
	}
	initial := method.Members[0].DefaultValue()
	if initial != nil && initial.Kind == php.Array && len(initial.Items) == 0 {
		return true
	}
	return t.takesNullAsEmptyArray(s, php.MaxNesting) && s.Parameters[0].DefaultsToNull
}

// takesNullAsEmptyArray reads each use of the constructor's first parameter. depth ends cyclic inheritance.
func (t *Table) takesNullAsEmptyArray(s *Signature, depth int) bool {
	if s == nil || len(s.Parameters) == 0 || !s.Parameters[0].Takes("null") || depth == 0 {
		return false
	}
	if !t.HasForeignConstructor(s) {
		return t.HasLibraryConstructor(s) && s.TakesOptions(s.Parameters[0].Name)
	}
	method := s.Constructor.Decl.Method("__construct")
	if method == nil || len(method.Members) == 0 || method.Members[0].IsProperty() {
		return false
	}
	variable := "$" + strings.ToLower(s.Parameters[0].Name)
	body := codeOf(method)
	for i, token := range body {
		inString := token != variable && token[0] != '$' && strings.Contains(token, variable)
		if inString || seesArgumentsUnnamed(token) {
			return false
		}
		if token != variable {
			continue
		}
		before := strings.Join(body[max(0, i-4):i], "")
		after := strings.Join(body[i+1:min(len(body), i+9)], "")
		goesToParent := before == "parent::__construct(" && strings.ContainsAny(after[:1], ",)")
		if goesToParent && t.takesNullAsEmptyArray(t.Signature(s.Constructor.Parent), depth-1) {
			continue
		}
		if !readsNullAsEmpty(before, after) {
			return false
		}
	}
	return true
}

// readsNullAsEmpty knows the common ways to read a variable that give the same for null and for [].
// It takes the code before and after the variable, without white space.
func readsNullAsEmpty(before, after string) bool {
	afterKey := ""
	if strings.HasPrefix(after, "['") || strings.HasPrefix(after, `["`) {
		_, afterKey, _ = strings.Cut(after, "]")
	}
	switch {
	case strings.HasPrefix(after, "??[]"), strings.HasPrefix(after, "?:[]"):
		return true
	case strings.HasSuffix(before, "(array)"), strings.HasSuffix(before, "empty("):
		return !strings.HasPrefix(after, "??") && !strings.HasPrefix(after, "=")
	case strings.HasSuffix(before, "isset("):
		return afterKey != ""
	}
	return strings.HasPrefix(afterKey, "??") && !strings.HasPrefix(afterKey, "??=")
}

// seesArgumentsUnnamed is true for what reaches a parameter without naming its variable.
func seesArgumentsUnnamed(token string) bool {
	token = strings.TrimPrefix(token, `\`)
	return strings.HasPrefix(token, "func_") || token == "compact" || token == "get_defined_vars" || token == "$"
}

// codeOf returns the tokens of a method's body in lower case, without comments.
func codeOf(method *php.Decl) (tokens []string) {
	source := "<?php " + method.File.Text(method.Body)
	lexer := php.NewLexer(source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind != php.TokenComment && token.Kind != php.TokenDocComment {
			tokens = append(tokens, strings.ToLower(source[token.Start:token.End]))
		}
	}
	return tokens
}
