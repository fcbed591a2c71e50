// Package script runs lint rules written in Starlark. It reads the scripts that the
// configuration names; the scripts themselves can reach no file, network or environment.
package script

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/lint"
)

// MaxSteps limits a script's work on loading and on each file. A rule that walks
// every declaration of a very large file needs about a hundredth of it.
const MaxSteps = 10_000_000

// Load runs each script of the configuration once, and returns the rules that they declare.
// What a script prints goes to log.
func Load(settings *config.Config, log io.Writer) (rules []*lint.Rule, err error) {
	for _, path := range settings.Lint.Plugins {
		source, err := textfile.ReadSettings(settings.Abs(path))
		if err != nil {
			return nil, settings.Errorf(path, "cannot read the plugin %v", err)
		}
		l := &loader{path: path, settings: settings, log: log}
		if err := l.load(source); err != nil {
			return nil, err
		}
		rules = append(rules, l.rules...)
	}
	return rules, nil
}

// loader collects the rules of one script.
type loader struct {
	path      string
	settings  *config.Config
	log       io.Writer
	rules     []*lint.Rule
	checks    []starlark.Callable
	loaded    bool
	abandoned abandonment
	// metadataOnly is true for a script that never calls file.declarations().
	// That is its only way to a declaration without metadata, so it can skip the files that have none.
	metadataOnly bool
}

// load runs the top level of the script, which declares its rules.
func (l *loader) load(source string) error {
	l.metadataOnly = !strings.Contains(source, "declarations")
	predeclared := builtins()
	predeclared["rule"] = starlark.NewBuiltin("rule", l.declare)
	predeclared["conversion"] = starlark.NewBuiltin("conversion", l.declareConversion)
	// Recursion stays off, so that no script can exhaust the stack.
	options := &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true}
	_, err := l.limited(func(thread *starlark.Thread) (starlark.Value, error) {
		_, err := starlark.ExecFileOptions(options, thread, l.path, source, predeclared)
		return nil, err
	})
	if err != nil {
		return located(l.path, err)
	}
	if len(l.rules) == 0 {
		return fmt.Errorf("%s:1: the script declares no rule; call rule(id=..., summary=..., check=...)", l.path)
	}
	// The classes belong to the script, so its first rule stands for all.
	if tree, err := options.Parse(l.path, source, 0); err == nil {
		l.rules[0].Classes = namedClasses(tree)
	}
	// Files are checked in parallel, so all that the rules can reach must be immutable.
	for _, check := range l.checks {
		check.Freeze()
	}
	l.loaded = true
	return nil
}

// thread returns a new thread, with the full number of steps.
func (l *loader) thread() *starlark.Thread {
	thread := &starlark.Thread{
		Print: func(_ *starlark.Thread, message string) {
			fmt.Fprintln(l.log, l.path+":", report.Printable(message))
		},
		Load: func(*starlark.Thread, string) (starlark.StringDict, error) {
			return nil, errors.New("a plugin cannot read other files")
		},
		OnMaxSteps: func(thread *starlark.Thread) {
			thread.Cancel(fmt.Sprintf("the script passed the limit of %d steps", MaxSteps))
		},
	}
	thread.SetMaxExecutionSteps(MaxSteps)
	return thread
}

// located puts the script's own line before an error.
func located(path string, err error) error {
	if failure, ok := errors.AsType[*starlark.EvalError](err); ok {
		for _, frame := range slices.Backward(failure.CallStack) {
			if frame.Pos.Filename() == path {
				message := strings.TrimPrefix(failure.Msg, "Starlark computation cancelled: ")
				return fmt.Errorf("%s: %s", frame.Pos, message)
			}
		}
		return fmt.Errorf("%s: %w", path, err)
	}
	// Errors from before the script runs have their position already.
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		return list[0]
	}
	if _, ok := errors.AsType[syntax.Error](err); ok {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// declare is the script's rule() function.
func (l *loader) declare(
	thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple,
) (starlark.Value, error) {
	rule := &lint.Rule{MetadataOnly: l.metadataOnly}
	var check *starlark.Function
	severity := "warning"
	defaults := starlark.NewDict(0)
	err := starlark.UnpackArgs("rule", args, kwargs,
		"id", &rule.ID, "summary", &rule.Summary, "check", &check,
		"severity?", &severity, "doc?", &rule.Doc, "options?", &defaults)
	switch {
	case err != nil:
		return nil, err
	case l.loaded:
		return nil, errors.New("rule: rules are declared when the script loads, not while a file is checked")
	case check.NumParams() != 1:
		return nil, errors.New("rule: check must take one parameter, the file")
	case severity == "error":
		rule.Severity = lint.Error
	case severity != "warning":
		return nil, fmt.Errorf(`rule: severity is "error" or "warning", not %q`, severity)
	}
	options, err := l.options(rule.ID, defaults)
	if err != nil {
		return nil, err
	}
	caller := thread.CallFrame(1)
	rule.Origin = fmt.Sprintf("%s:%d", l.path, caller.Pos.Line)
	rule.Run = func(pass *lint.Pass) {
		if pass.File.Err != nil {
			return // "php-syntax" reports it
		}
		checked := &file{pass: pass, options: options}
		if _, err := l.call(check, checked); err != nil {
			pass.Fail(fmt.Errorf("%w (rule %s, checking %s)", located(l.path, err), rule.ID, relativePath(pass)))
		}
	}
	l.rules = append(l.rules, rule)
	l.checks = append(l.checks, check)
	return starlark.None, nil
}

// options lays the configured values over the rule's defaults, which also give the valid names and types.
func (l *loader) options(id string, defaults *starlark.Dict) (*starlark.Dict, error) {
	options := starlark.NewDict(defaults.Len())
	var names []string
	for key, value := range defaults.Entries() {
		name, _ := starlark.AsString(key)
		names = append(names, name)
		if err := options.SetKey(key, value); err != nil {
			return nil, err
		}
	}
	configured := l.settings.Lint.Options[id]
	for _, name := range slices.Sorted(maps.Keys(configured)) {
		// TOML has no constants or objects, which are the values that need a real file.
		value := (&file{}).value(configured[name].Value, nil)
		usual, known, _ := defaults.Get(starlark.String(name))
		if !known {
			return nil, fmt.Errorf("%s gives the option %q, which the rule does not declare; %s",
				l.settings.Place(name), name, suggest.Question(suggest.Nearest(name, names)))
		}
		// A default of None allows any type.
		if usual != starlark.None && usual.Type() != value.Type() {
			return nil, fmt.Errorf("%s gives the option %q as %s, and the rule takes %s",
				l.settings.Place(name), name, value.Type(), usual.Type())
		}
		if err := options.SetKey(starlark.String(name), value); err != nil {
			return nil, err
		}
	}
	options.Freeze()
	return options, nil
}
