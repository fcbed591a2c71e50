package script

import (
	"fmt"
	"regexp"
	"strings"

	"go.starlark.net/starlark"

	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/php"
)

// builtins returns the functions that every script has, except for rule(), which belongs to its loader.
func builtins() starlark.StringDict {
	return starlark.StringDict{
		"constant":          function("constant", constant),
		"matches":           function("matches", matches),
		"metadata":          function("metadata", metadata),
		"leave":             function("leave", leave),
		"rename":            operationFunction("rename", rename),
		"set_argument":      operationFunction("set_argument", setArgument),
		"remove_argument":   operationFunction("remove_argument", removeArgument),
		"rename_argument":   operationFunction("rename_argument", renameArgument),
		"add_annotation":    operationFunction("add_annotation", addAnnotation),
		"remove_annotation": operationFunction("remove_annotation", removeAnnotation),
	}
}

// constant makes "App\Role::ADMIN" or "App\User::class" a value that is printed as code.
func constant(a arguments) (starlark.Value, error) {
	var name string
	if err := a.unpack("name", &name); err != nil {
		return nil, err
	}
	value := php.ParseValue(strings.TrimPrefix(name, `\`))
	if value == nil || value.Kind != php.Constant && value.Kind != php.ClassName {
		return nil, fmt.Errorf("constant: %q is not the name of one", name)
	}
	value.Written = ""
	return code{Value: value}, nil
}

type compiledPattern struct {
	*regexp.Regexp
	err error
}

// patterns keeps each regular expression compiled, since a rule uses the same few on every file.
var patterns memo.Map[string, compiledPattern]

func matches(a arguments) (starlark.Value, error) {
	var pattern, subject string
	if err := a.unpack("pattern", &pattern, "text", &subject); err != nil {
		return nil, err
	}
	compiled := patterns.Get(pattern, func() (c compiledPattern) {
		c.Regexp, c.err = regexp.Compile(pattern)
		return c
	})
	if compiled.err != nil {
		return nil, compiled.err
	}
	return starlark.Bool(compiled.MatchString(subject)), nil
}
