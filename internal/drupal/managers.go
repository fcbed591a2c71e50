package drupal

import (
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/annolint/annolint/php"
)

// Manager is a call that tells Drupal's discovery of an annotation class.
type Manager struct {
	File *php.File
	// Argument is where the call names the annotation class.
	Argument php.Span
	// Attribute is the class in the argument before that, if it lies in a namespace of attributes.
	Attribute string
	// CallsParent is true for the last argument of parent::__construct(), in a subclass of DefaultPluginManager.
	CallsParent bool
}

// ManagersOf searches the module of an annotation class, in the files whose names have "Manager" or "Discovery".
func ManagersOf(annotation *php.Decl, read func(path string) (*php.File, error)) (managers []Manager) {
	separator := string(filepath.Separator)
	end := strings.LastIndex(annotation.File.Path, separator+"src"+separator)
	if end < 0 {
		return nil
	}
	// A directory that cannot be listed has no manager that could be found.
	_ = filepath.WalkDir(annotation.File.Path[:end]+separator+"src", func(path string, _ fs.DirEntry, _ error) error {
		name := filepath.Base(path)
		if !strings.HasSuffix(name, ".php") || !strings.Contains(name, "Manager") && !strings.Contains(name, "Discovery") {
			return nil
		}
		if file, err := read(path); err == nil && len(file.Classes) > 0 {
			managers = append(managers, managersIn(file, annotation.Name)...)
		}
		return nil
	})
	return managers
}

func managersIn(file *php.File, annotation string) (managers []Manager) {
	var tokens []php.Token
	lexer := php.NewLexer(file.Source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind != php.TokenComment && token.Kind != php.TokenDocComment {
			tokens = append(tokens, token)
		}
	}
	for i := 1; i+1 < len(tokens); i++ {
		callee := file.Text(tokens[i].Span)
		isDiscovery := tokens[i].Kind == php.TokenName && strings.Contains(callee, "Discovery")
		if callee != "__construct" && !isDiscovery || tokens[i+1].Char != '(' || file.Text(tokens[i-1].Span) == "function" {
			continue
		}
		args := argumentsFrom(tokens[i+2:])
		for place, arg := range args {
			if place == 0 || !strings.EqualFold(classIn(file, arg), annotation) {
				continue
			}
			found := Manager{File: file, Argument: arg}
			if before := classIn(file, args[place-1]); strings.Contains(before, `\Attribute\`) {
				found.Attribute = before
			}
			isDefault := file.Classes[0].Extends == `Drupal\Core\Plugin\DefaultPluginManager`
			found.CallsParent = isDefault && !isDiscovery && place == 4 && len(args) == 5
			managers = append(managers, found)
		}
	}
	return managers
}

// argumentsFrom returns the spans up to the bracket that closes the call.
func argumentsFrom(tokens []php.Token) (args []php.Span) {
	depth := 0
	var current php.Span
	for _, token := range tokens {
		if depth == 0 && (token.Char == ',' || token.Char == ')') {
			if !current.Empty() {
				args = append(args, current)
			}
			if token.Char == ')' {
				break
			}
			current = php.Span{}
			continue
		}
		switch token.Char {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
		if current.Empty() {
			current.Start = token.Start
		}
		current.End = token.End
	}
	return args
}

// classIn returns the class that a string or a ::class names, or "".
func classIn(file *php.File, arg php.Span) string {
	text := file.Text(arg)
	if name, isConstant := strings.CutSuffix(text, "::class"); isConstant && php.IsClassName(name) {
		return file.Classes[0].Scope.Resolve(name, arg.Start)
	}
	if value := php.ParseValue(text); value != nil && value.Kind == php.String {
		return strings.TrimPrefix(value.Text, `\`)
	}
	return ""
}
