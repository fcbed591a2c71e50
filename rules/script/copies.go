package script

import (
	"errors"
	"slices"

	"go.starlark.net/starlark"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// phpArguments converts a dict or list. A key that is no string makes an argument unnamed.
func phpArguments(given starlark.Value) (args []php.Argument, err error) {
	values, err := phpValue(given, 0)
	if err != nil || values.Kind != php.Array {
		return nil, errors.New("no dict or list of PHP values")
	}
	for _, item := range values.Items {
		arg := php.Argument{Value: item.Value}
		if item.Key != nil && item.Key.Kind == php.String {
			arg.Name = item.Key.Text
		}
		args = append(args, arg)
	}
	return args, nil
}

// respelled gives back its spelling to a value that a script has copied, since the script saw 3 for self::LEVEL.
// A value counts as a copy if a source has an equal one under the same key, or under a key that is now gone.
func (f *file) respelled(args []php.Argument, sources []*schema.Instance) []php.Argument {
	args = slices.Clone(args)
	isKept := func(key string) bool {
		return key != "" && slices.ContainsFunc(args, func(arg php.Argument) bool { return arg.Name == key })
	}
	for i, arg := range args {
		var copied *php.Value
		for _, source := range sources {
			for _, field := range source.Fields {
				isCandidate := field.Key == arg.Name || copied == nil && !isKept(field.Key)
				if isCandidate && f.isSeenAs(field.Value, source.Decl, arg.Value) {
					copied = field.Value
				}
			}
		}
		if copied != nil {
			args[i].Value = copied
		}
	}
	return args
}

func (f *file) isSeenAs(written *php.Value, decl *php.Decl, value *php.Value) bool {
	seen, err := phpValue(f.value(written, decl), 0)
	return err == nil && seen.String() == value.String()
}
