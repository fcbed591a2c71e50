package convert_test

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/tomlfile"
	"github.com/annolint/annolint/php"
)

// aliases are imported in each test's file, and shorten the names in its results.
var aliases = map[string]string{
	"ORM":        `Doctrine\ORM\Mapping`,
	"Assert":     `Symfony\Component\Validator\Constraints`,
	"Routing":    `Symfony\Component\Routing\Annotation`,
	"Serializer": `Symfony\Component\Serializer\Annotation`,
	"Bridge":     `Symfony\Bridge`,
	"Sensio":     `Sensio\Bundle\FrameworkExtraBundle\Configuration`,
	"Gedmo":      `Gedmo\Mapping\Annotation`,
	"OA":         `OpenApi\Annotations`,
	"OAT":        `OpenApi\Attributes`,
	"Unit":       `PHPUnit\Framework\Attributes`,
	"Core":       `Drupal\Core`,
}

// The places that metadata stands in.
const (
	onClass    = `%s class A {}`
	onProperty = `class A { %s public $a; }`
	onMethod   = `class A { %s function a(Post $post, $id) {} } #[ORM\Entity] class Post {}`
	onTest     = `class ATest extends \PHPUnit\Framework\TestCase { %s function a() {} }`
)

// setup is a run, and where in its one file the metadata stands.
type setup struct {
	job.Options
	on       string
	versions map[string]config.Version
	// profile is the TOML of a user's profile, or "".
	profile string
}

func forth(on string) setup { return setup{Options: job.Options{To: php.Attribute}, on: on} }
func back(on string) setup  { return setup{Options: job.Options{To: php.Docblock}, on: on} }

func (s setup) with(pkg string, version config.Version) setup {
	s.versions = map[string]config.Version{pkg: version}
	return s
}

func (s setup) only(name string) setup {
	s.Only = []string{name}
	return s
}

// load returns the converter, and the input on the last annotated declaration of the first class.
// Metadata that starts with "@" is put in a docblock.
func (s setup) load(t *testing.T, metadata string) (*convert.Converter, convert.Input) {
	t.Helper()
	if strings.HasPrefix(metadata, "@") {
		metadata = "/**\n * " + metadata + "\n */"
	}
	source := "<?php namespace App;"
	for _, alias := range slices.Sorted(maps.Keys(aliases)) {
		source += " use " + aliases[alias] + " as " + alias + ";"
	}
	scope := phptest.Project(map[string]string{"A.php": source + "\n" + fmt.Sprintf(s.on, metadata)})
	scope.Config.Versions = maps.Clone(scope.Config.Versions)
	maps.Copy(scope.Config.Versions, s.versions)
	var set profiles.Set
	for _, name := range s.Only {
		if profile := profiles.OptIn(name); profile != nil {
			set = append(set, profile)
		}
	}
	if s.profile != "" {
		profile, err := profiles.Decode(tomlfile.File{Path: "profile.toml", Text: s.profile})
		if err != nil {
			t.Fatal(err)
		}
		set = append(set, profile)
	}
	scope.Project = project.New(scope.Sources, set)
	j, errs := job.Load(scope, s.Options)
	if len(errs) > 0 || j.Files[0].Err != nil {
		t.Fatal(errs, j.Files[0].Err)
	}
	converter := &convert.Converter{
		To: j.To, PHP: j.PHP, Before: j.Project, After: j.Project, Requested: len(j.Only) > 0,
		WhyNotOwn: func(class *symbols.Signature) (string, string) { return class.Name + " is own", "" },
	}
	var input convert.Input
	for _, decl := range j.Files[0].Classes[0].WithMembers() {
		all := j.MetadataOn(j.Symbols(), decl)
		if len(all) > 0 {
			input = convert.Input{Decl: decl, Profile: classify.LibraryOf(j.Symbols(), all[0].Class).Profile}
		}
		for _, a := range all {
			if a.Spelling == j.To {
				input.Existing = append(input.Existing, a)
			} else {
				input.Source = append(input.Source, a)
			}
		}
	}
	return converter, input
}

// check converts the metadata. The result has a line for each call and notice, or one for the refusal.
// Calls are shown alike for both spellings.
func (s setup) check(t *testing.T, metadata string, want ...string) {
	t.Helper()
	converter, input := s.load(t, metadata)
	var outputs []*convert.Output
	reading, why := converter.Read(input)
	if why == nil {
		outputs, why = converter.Spell(reading)
	}
	if why != nil {
		expect(t, []string{"refused: " + why.Message}, want...)
		return
	}
	var got []string
	for _, out := range outputs {
		if out.Decl != input.Decl {
			got = append(got, "on $"+out.Decl.Name)
		}
		for _, call := range out.Calls {
			got = append(got, callText(call))
		}
		for _, a := range out.Replaced {
			got = append(got, "replaces "+a.String())
		}
	}
	for _, notice := range reading.Notices {
		got = append(got, notice.Rule+": "+notice.Message)
	}
	expect(t, got, want...)
}

func callText(call *printer.Call) string {
	if call.Tag != nil {
		return strings.TrimSpace("@" + call.Tag.Name + " " + call.TagValue)
	}
	name := ""
	for alias, namespace := range aliases {
		if rest, found := strings.CutPrefix(call.Class, namespace+`\`); found {
			name = alias + `\` + rest
		}
	}
	var args []string
	for _, arg := range call.Args {
		text := termText(arg.Value)
		if arg.Name != "" {
			text = arg.Name + ": " + text
		}
		args = append(args, text)
	}
	return cmp.Or(name, call.Class) + "(" + strings.Join(args, ", ") + ")"
}

func termText(term *printer.Term) string {
	if term.Call != nil {
		return callText(term.Call)
	}
	if term.Kind != php.Array {
		return term.String()
	}
	var entries []string
	for _, entry := range term.Entries {
		text := termText(entry.Value)
		if entry.Key != nil {
			text = termText(entry.Key) + " => " + text
		}
		entries = append(entries, text)
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("\ngot  %q\nwant %q", got, want)
	}
}
