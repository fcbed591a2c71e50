package lint_test

import (
	"fmt"

	"github.com/annolint/annolint/internal/exampletest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// A rule is a plain value. It is written once, and sees annotations and attributes alike.
func ExampleRule() {
	rule := &lint.Rule{
		ID:           "route-methods",
		Summary:      "a route answers to every HTTP method",
		Severity:     lint.Error,
		MetadataOnly: true,
		Run: func(pass *lint.Pass) {
			for _, in := range pass.Instances() {
				isRoute := pass.Index.Stands(in, `Symfony\Component\Routing\Annotation\Route`)
				if isRoute && in.Value("methods") == nil {
					pass.Report(in.NameSpan, "%s has no methods", in.Annotation)
				}
			}
		},
	}

	exampletest.Lint(rule, `<?php
use Symfony\Component\Routing\Annotation\Route;

class PartController
{
    /** @Route("/parts") */
    public function index() {}

    #[Route("/parts/new")]
    public function create() {}

    #[Route("/parts/{id}", methods: ["GET"])]
    public function show() {}
}`)
	// Output:
	// Example.php:6: error[route-methods]: @Route has no methods
	// Example.php:9: error[route-methods]: #[Route] has no methods
}

// Report returns the finding, so that the rule can add help, a fix or another severity.
func ExamplePass_Report() {
	rule := &lint.Rule{
		ID:      "no-float",
		Summary: "a column holds a float",
		Run: func(pass *lint.Pass) {
			for _, in := range pass.Instances() {
				value := in.Value("type")
				if value == nil || value.Text != "float" {
					continue
				}
				finding := pass.Report(value.Span, "%s is stored as a float", in.Decl)
				finding.Help = `write "decimal"`
				if in.Decl.Name == "price" {
					finding.Severity = lint.Error
				}
			}
		},
	}

	exampletest.Lint(rule, `<?php
use Doctrine\ORM\Mapping as ORM;

class Part
{
    #[ORM\Column(type: "float")]
    public $weight;

    #[ORM\Column(type: "float")]
    public $price;
}`)
	// Output:
	// Example.php:6: warning[no-float]: Part::$weight is stored as a float
	//   = write "decimal"
	// Example.php:9: error[no-float]: Part::$price is stored as a float
	//   = write "decimal"
}

// Instances includes the metadata that is a value of other metadata.
func ExamplePass_Instances() {
	const source = `<?php
use Symfony\Component\Validator\Constraints as Assert;

class Part
{
    /** @Assert\All({@Assert\NotBlank}) */
    public $tags;
}`
	exampletest.Inspect(source, func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			fmt.Println(in.Class, "nested:", in.Nested)
		}
	})
	// Output:
	// Symfony\Component\Validator\Constraints\All nested: false
	// Symfony\Component\Validator\Constraints\NotBlank nested: true
}

// Declarations suits a rule about what stands together. It passes over declarations without metadata.
func ExamplePass_Declarations() {
	const source = `<?php
use Doctrine\ORM\Mapping as ORM;

#[ORM\Entity]
class Part
{
    #[ORM\Id, ORM\Column]
    public int $id;

    public string $note;
}`
	exampletest.Inspect(source, func(pass *lint.Pass) {
		for decl, instances := range pass.Declarations() {
			fmt.Println(decl.Kind, decl, "has", len(instances))
		}
	})
	// Output:
	// class Part has 1
	// property Part::$id has 2
}

// Replace suits a fix whose text is the same in both spellings. For others, use rewrite.Editor.
func ExampleReplace() {
	rule := &lint.Rule{
		ID:      "json-array",
		Summary: "a column has the old type json_array",
		Run: func(pass *lint.Pass) {
			for _, in := range pass.Instances() {
				value := in.Value("type")
				if value != nil && value.Text == "json_array" {
					finding := pass.Report(value.Span, "json_array is replaced by json")
					finding.Fix = lint.Replace(value.Span, `"json"`)
				}
			}
		},
	}

	exampletest.Fix(rule, `<?php
use Doctrine\ORM\Mapping as ORM;

class Part
{
    /** @ORM\Column(type="json_array") */
    public $sizes;
}`)
	// Output:
	// <?php
	// use Doctrine\ORM\Mapping as ORM;
	//
	// class Part
	// {
	//     /** @ORM\Column(type="json") */
	//     public $sizes;
	// }
}

// A rule that compares files sets Compare in place of Run. It gets one pass for each file, in order of their paths.
func ExampleRule_compare() {
	rule := &lint.Rule{
		ID:      "table-name",
		Summary: "two entities have the same table",
		Compare: func(passes []*lint.Pass) {
			owners := map[string]*php.Decl{}
			for _, pass := range passes {
				for _, in := range pass.Instances() {
					name := in.Value("name")
					if name == nil || !pass.Index.Stands(in, `Doctrine\ORM\Mapping\Table`) {
						continue
					}
					if owner, ok := owners[name.Text]; ok {
						pass.Report(name.Span, "%s already has the table %q", owner, name.Text)
						continue
					}
					owners[name.Text] = in.Decl
				}
			}
		},
	}

	exampletest.LintFiles(rule, map[string]string{
		"Part.php":  `<?php #[Doctrine\ORM\Mapping\Table(name: "parts")] class Part {}`,
		"Spare.php": `<?php #[Doctrine\ORM\Mapping\Table(name: "parts")] class Spare {}`,
	})
	// Output:
	// Spare.php:1: warning[table-name]: Part already has the table "parts"
}
