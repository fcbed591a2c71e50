package selfcheck_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/migrate/selfcheck"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/php"
)

// These tests play a converter that overlooks something. They convert a text without that part, which gives a plan and
// a result that agree with each other, and then check the result against the whole text.

var versions = map[string]config.Version{
	"doctrine/annotations": {2, 0, 1}, "doctrine/orm": {2, 20}, "symfony/symfony": {6, 4}, "drupal/core": {11, 2},
	"sensio/framework-extra-bundle": {5, 6}, "gedmo/doctrine-extensions": {3, 16}, "zircote/swagger-php": {4, 11},
	"thecodingmachine/graphqlite": {7}, "phpunit/phpunit": {11, 5}, "hyperf/di": {2, 2}, "hyperf/http-server": {2, 2},
}

// sample is a text, and how to migrate it.
type sample struct {
	source   string
	options  job.Options
	settings config.Config
}

func sampleOf(source string, to php.Spelling) sample {
	return sample{source, job.Options{To: to}, config.Config{PHP: config.Version{8, 2}, Versions: maps.Clone(versions)}}
}

func (s sample) scope() project.Scope {
	scope := phptest.ProjectWith(map[string]string{"A.php": s.source}, s.settings)
	for _, name := range s.options.Only {
		scope.Project = project.New(scope.Sources, profiles.Set{profiles.OptIn(name)})
	}
	return scope
}

// converted returns the new text, or the first error.
func (s sample) converted() (text, why string) {
	result := migrate.Run(s.scope(), s.options)
	for _, d := range result.Diagnostics {
		if d.Severity == analysis.Error {
			return "", d.Message
		}
	}
	return phptest.Changed(map[string]string{"A.php": s.source}, result.Changes)["A.php"], ""
}

func (s sample) planned() (*job.Job, []*plan.Group) {
	j, _ := job.Load(s.scope(), s.options)
	converter := &convert.Converter{To: j.To, PHP: j.PHP, Before: j.Project, After: j.Project}
	return j, slices.DeleteFunc(plan.Make(j, converter).Groups, func(g *plan.Group) bool { return !g.Asked })
}

// parts returns each statement that converts, each child, each argument and each element of an array.
func (s sample) parts() (spans []php.Span) {
	_, groups := s.planned()
	for _, g := range groups {
		for _, top := range g.Source {
			if top.Spelling == php.Attribute {
				spans = append(spans, top.Group)
			} else {
				spans = append(spans, top.Span)
			}
			if !top.Plain {
				top.Walk(func(a *php.Annotation) { spans = append(spans, partsOfArguments(a)...) })
			}
		}
	}
	return spans
}

func partsOfArguments(a *php.Annotation) (spans []php.Span) {
	for _, arg := range a.Args {
		spans = append(spans, arg.Span())
		arg.Value.Walk(func(value *php.Value) {
			for _, item := range value.Items {
				span := item.Value.Span
				if item.Key != nil {
					span.Start = item.Key.Span.Start
				}
				spans = append(spans, span)
			}
		})
	}
	return spans
}

// without puts blanks for a part and its comma, so that all else keeps its place.
func (s sample) without(part php.Span) sample {
	text := []byte(s.source)
	if strings.HasPrefix(s.source[part.End:], ",") {
		part.End++
	}
	for i := part.Start; i < part.End; i++ {
		if text[i] != '\n' && (text[i] != '*' || text[i+1] != ' ') {
			text[i] = ' '
		}
	}
	s.source = string(text)
	return s
}

// checkAgainst returns the mismatches between the sample and the text that was made of another, by that one's plan.
func (s sample) checkAgainst(other sample, text string, notices ...refusal.Notice) []selfcheck.Mismatch {
	j, groups := s.planned()
	otherJob, otherGroups := other.planned()
	file := j.Files[0]
	c := selfcheck.Conversion{Before: file, Text: text, Notices: notices}
	for _, g := range groups {
		c.Outputs = append(c.Outputs, &convert.Output{Decl: g.Decl, Subject: g.Source[0], Source: g.Source})
		c.Edited = append(c.Edited, g.Decl)
	}
	for _, g := range otherGroups {
		c.Notices = append(c.Notices, g.Notices...)
		for _, out := range g.Outputs {
			out.Decl = file.Decls[slices.Index(otherJob.Files[0].Decls, out.Decl)]
			c.Outputs = append(c.Outputs, out)
		}
	}
	return selfcheck.Check(j, j.Project, c)
}

// expectEachLossIsFound returns how many it has tried. A text that is invalid without the part shows nothing.
func (s sample) expectEachLossIsFound(t *testing.T) (tried int) {
	t.Helper()
	right, why := s.converted()
	if why != "" || right == s.source {
		t.Fatalf("the sample does not convert to %ss: %s", s.options.To, why)
	}
	for _, mismatch := range s.checkAgainst(s, right) {
		t.Fatalf("the right text is refused: %s\n%s", mismatch.Message, right)
	}
	for _, part := range s.parts() {
		damaged := s.without(part)
		text, why := damaged.converted()
		if why != "" || strings.Join(strings.Fields(text), "") == strings.Join(strings.Fields(right), "") {
			continue
		}
		tried++
		mismatches := s.checkAgainst(damaged, text)
		isFound := len(mismatches) == 1 && strings.HasPrefix(mismatches[0].Message, "converting this would lose")
		if !isFound {
			t.Errorf("to %ss without %s: got %d mismatches", s.options.To, s.source[part.Start:part.End], len(mismatches))
			for _, mismatch := range mismatches {
				t.Log(mismatch.Message)
			}
		}
	}
	return tried
}

func TestWhateverTheConverterOverlooksIsFound(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/shapes.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		t.Run(file.Name, func(t *testing.T) {
			s := sampleOf(string(file.Data), php.Attribute)
			switch file.Name {
			case "variadic.back.php":
				s.options.To = php.Docblock
			case "fold.php":
				s.settings.Versions["symfony/symfony"] = config.Version{5, 4}
			case "sensio.php":
				s.options.Only = []string{"sensio-to-symfony"}
				s.settings.Versions["sensio/framework-extra-bundle"] = config.Version{6, 2, 10}
			}
			if tried := s.expectEachLossIsFound(t); tried < 3 {
				t.Errorf("only %d losses were tried", tried)
			}
			// These have no way back.
			if file.Name == "sensio.php" || file.Name == "onto.php" {
				return
			}
			s.source, _ = s.converted()
			s.options.To = s.options.To.Other()
			if tried := s.expectEachLossIsFound(t); tried < 3 {
				t.Errorf("only %d losses were tried on the way back", tried)
			}
		})
	}
}

const constrained = `<?php use Symfony\Component\Validator\Constraints as Assert; class A {
	/** @Assert\Length(min=1, max=9) @Assert\All({@Assert\Email, @Assert\Url}) */ public $a;
}`

func spanOf(s sample, text string) php.Span {
	start := strings.Index(s.source, text)
	return php.Span{Start: start, End: start + len(text)}
}

func TestOnlyAFindingAtTheLossExcusesIt(t *testing.T) {
	s := sampleOf(constrained, php.Attribute)
	const length = `@Assert\Length(min=1, max=9)`
	const all = `@Assert\All({@Assert\Email, @Assert\Url})`
	const losesLength = `converting this would lose @Assert\Length`
	const losesMax = `converting this would lose the value 9 of @Assert\Length`
	for _, c := range []struct{ lost, rule, at, want string }{
		{length, refusal.Dropped, length, ""},
		{length, refusal.Twin, `Assert\Length`, ""},
		{length, refusal.Differs, length, losesLength},
		{length, refusal.Coerced, length, losesLength},
		{length, refusal.Dropped, "max=9", losesLength},
		{length, refusal.Dropped, all, losesLength},
		{"max=9", refusal.Dropped, "max=9", ""},
		{"max=9", refusal.Dropped, "max", ""},
		{"max=9", refusal.Coerced, length, ""},
		{"max=9", refusal.Dropped, "min=1", losesMax},
		{`@Assert\Url`, refusal.Dropped, `@Assert\Url`, ""},
		{`@Assert\Url`, refusal.Dropped, `@Assert\Email`, `converting this would lose @Assert\Url`},
	} {
		damaged := s.without(spanOf(s, c.lost))
		text, _ := damaged.converted()
		notice := refusal.Notice{Rule: c.rule, At: spanOf(s, c.at)}
		if c.rule == refusal.Twin {
			notice.At = s.nameSpanOfFirst()
		}
		got := ""
		for _, mismatch := range s.checkAgainst(damaged, text, notice) {
			got += mismatch.Message
		}
		if got != c.want {
			t.Errorf("%s lost, %s at %s: got %q, want %q", c.lost, c.rule, c.at, got, c.want)
		}
	}
}

func (s sample) nameSpanOfFirst() php.Span {
	_, groups := s.planned()
	return groups[0].Source[0].NameSpan
}

func TestWhatAPluginGivesMustArrive(t *testing.T) {
	s := sampleOf(constrained, php.Attribute)
	text, _ := s.converted()
	j, groups := s.planned()
	c := selfcheck.Conversion{Before: j.Files[0], Text: text, Edited: []*php.Decl{groups[0].Decl}}
	for _, g := range groups {
		c.Outputs = append(c.Outputs, g.Outputs...)
	}
	source := groups[0].Source[0]
	further := *source
	further.Args = []php.Argument{{Name: "min", Value: php.NewString("7")}}
	c.Replacements = map[php.Span][]*php.Annotation{source.NameSpan: {source}}
	if got := selfcheck.Check(j, j.Project, c); len(got) != 0 {
		t.Errorf("all has arrived, and got %s", got[0].Message)
	}
	c.Replacements[source.NameSpan] = []*php.Annotation{source, &further}
	if got := selfcheck.Check(j, j.Project, c); len(got) != 1 {
		t.Errorf("one has not arrived, and got %d mismatches", len(got))
	}
}

func TestRightConversionsThatWriteLessPass(t *testing.T) {
	const format = `<?php namespace App; use Doctrine\ORM\Mapping as ORM; use Doctrine\DBAL\Types\Types;
		use Symfony\Component\Serializer\Annotation\Groups; use Symfony\Component\Validator\Constraints as Assert;
		class A { %s public $a; }`
	for _, metadata := range []string{
		`/** @Groups({"a", "b"}) @Groups({"b"}) */`,
		`/** @Groups({"a"}) */ #[Groups(['b'])]`,
		`/** @ORM\Column(type="string") */ #[ORM\Column(type: Types::STRING)]`,
		`/** @ORM\ManyToOne(targetEntity="A") */ #[ORM\ManyToOne(targetEntity: A::class)]`,
		`/** @Assert\NotNull */ #[Assert\NotNull]`,
		`function __construct(/** @ORM\Id */ #[ORM\Id] public $id) {}`,
		`/** @ORM\Column(name="a", name="b") */`,
		`/** @ORM\Column(name="a") @ORM\Column(name="b") */`,
		`/** @ORM\Column(name=null, nullable=0) */`,
		`/** @ORM\ManyToMany(targetEntity="A") @ORM\JoinTable() */`,
		`/** @Assert\Regex("/a/", pattern="/b/") */`,
	} {
		s := sampleOf(strings.Replace(format, "%s", metadata, 1), php.Attribute)
		if text, why := s.converted(); why != "" || strings.Contains(text, "/** @") {
			t.Errorf("%s: %s\n%s", metadata, why, text)
		}
	}
}

// onMethod returns a sample whose one method has the metadata.
func onMethod(metadata string) sample {
	s := sampleOf(`<?php use Doctrine\ORM\Mapping as ORM; use TheCodingMachine\GraphQLite\Annotations as GQL;
		use Sensio\Bundle\FrameworkExtraBundle\Configuration as Sensio; use Symfony\Component\Routing\Annotation\Route;
		class ATest extends PHPUnit\Framework\TestCase {
		`+metadata+` function testIt() {} }`, php.Attribute)
	s.settings.Versions["symfony/symfony"] = config.Version{5, 4}
	return s
}

func TestASuccessorMustSayTheSame(t *testing.T) {
	for _, c := range []struct{ metadata, old, text string }{
		// GraphQLite applies both, so a twin needs its finding.
		{`/** @GQL\Right("a") */ #[GQL\Right('a')]`, `@GQL\Right("a")`, `               `},
		{`/** @Sensio\Security("is_granted('ROLE_A')") */`, "ROLE_A", "ROLE_B"},
		{`/** @requires PHP >= 8.1 */`, "8.1", "8.0"},
	} {
		s := onMethod(c.metadata)
		s.settings.Versions["sensio/framework-extra-bundle"] = config.Version{6, 2, 10}
		damaged := s
		damaged.source = strings.Replace(s.source, c.old, c.text, 1)
		text, why := damaged.converted()
		got := s.checkAgainst(damaged, text)
		if why != "" || len(got) != 1 || !strings.HasPrefix(got[0].Message, "converting this would lose") {
			t.Errorf("%s: got %d mismatches; %s", c.metadata, len(got), why)
		}
	}
}

func TestSuccessorsAreFoundInAnyOrderAndThroughAFold(t *testing.T) {
	joined := sampleOf(`<?php use Doctrine\ORM\Mapping as ORM; class A {
		/**
		 * @ORM\ManyToMany(targetEntity="A")
		 * @ORM\JoinTable(inverseJoinColumns={@ORM\JoinColumn(name="a")},
		 *     joinColumns={@ORM\JoinColumn(name="a", unique=true)})
		 */
		public $a; }`, php.Attribute)
	folded := onMethod(`/** @Route("/a", name="a") @Sensio\Method({"GET"}) */ #[Route('/a', name: 'a', methods: ['GET'])]`)
	for _, s := range []sample{joined, folded} {
		if text, why := s.converted(); why != "" || strings.Contains(text, "/**") {
			t.Errorf("%s\n%s", why, text)
		}
	}
}
