package schema_test

import (
	"fmt"

	"github.com/annolint/annolint/internal/exampletest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// A value has the same key in both spellings, with or without its name in the source.
func ExampleInstance_Value() {
	const source = `<?php
use Symfony\Component\Routing\Annotation\Route;

class PartController
{
    /** @Route("/parts") */
    public function index() {}

    #[Route(path: "/parts/new", name: "create")]
    public function create() {}
}`
	describe := func(route *schema.Instance) {
		fmt.Println(route.Value("path").Text, "has a name:", route.Value("name") != nil)
	}
	exampletest.Inspect(source, func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			describe(in)
		}
	})
	// Output:
	// /parts has a name: false
	// /parts/new has a name: true
}

// Use Stands, and not a comparison of names, so that a rule also finds subclasses and aliases.
func ExampleIndex_Stands() {
	const source = `<?php
use Symfony\Component\Routing\Annotation\Route;

#[Attribute]
class Get extends Route {}

class PartController
{
    #[Get("/parts"), Cached]
    public function index() {}
}`
	exampletest.Inspect(source, func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			if in.Decl.Kind == php.Method {
				fmt.Println(in.Name, pass.Index.Stands(in, `Symfony\Component\Routing\Annotation\Route`))
			}
		}
	})
	// Output:
	// Get true
	// Cached false
}

// Evaluate follows constants. It gives nil for a value that the sources do not have.
func ExampleIndex_Evaluate() {
	const source = `<?php
use Symfony\Component\Routing\Annotation\Route;

class PartController
{
    const BASE = "/parts";

    #[Route(self::BASE . "/new")]
    public function create() {}

    #[Route(Elsewhere::PATH)]
    public function show() {}
}`
	exampletest.Inspect(source, func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			path := pass.Index.Evaluate(in.Value("path"), in.Decl)
			if path == nil {
				fmt.Println(in.Decl.Name, "is not known")
				continue
			}
			fmt.Println(in.Decl.Name, "is at", path.Text)
		}
	})
	// Output:
	// create is at /parts/new
	// show is not known
}

// Lineage gives the places from which a class can have its members.
func ExampleIndex_Lineage() {
	const source = `<?php
class Part extends Item { use Timestamps; }
class Item extends Record {}
class Record {}
trait Timestamps {}`
	exampletest.Inspect(source, func(pass *lint.Pass) {
		part := pass.File.Decls[0]
		for _, class := range pass.Index.Lineage(part) {
			fmt.Println(class.Kind, class.Name)
		}
	})
	// Output:
	// class Part
	// trait Timestamps
	// class Item
	// class Record
}

// BuildsOn looks through all parents, interfaces and traits. A class does not build on itself.
func ExampleIndex_BuildsOn() {
	const source = `<?php
class Part extends Item {}
class Item implements Priced {}
interface Priced {}`
	exampletest.Inspect(source, func(pass *lint.Pass) {
		part := pass.File.Decls[0]
		for _, name := range []string{"Item", "Priced", "Part"} {
			fmt.Println(name, pass.Index.BuildsOn(part, name))
		}
	})
	// Output:
	// Item true
	// Priced true
	// Part false
}

// VersionOf lets a rule depend on the version of a library. This project has doctrine/orm 2.14.
func ExampleIndex_VersionOf() {
	exampletest.Inspect(`<?php class Part {}`, func(pass *lint.Pass) {
		for _, name := range []string{"doctrine/orm", "acme/shop"} {
			version := pass.Index.VersionOf(name)
			if !version.Known() {
				fmt.Println(name, "has no known version")
				continue
			}
			fmt.Println(name, "has the major version", version[0])
		}
	})
	// Output:
	// doctrine/orm has the major version 2
	// acme/shop has no known version
}
