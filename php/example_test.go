package php_test

import (
	"fmt"

	"github.com/annolint/annolint/php"
)

func ExampleParse() {
	file := php.Parse("src/User.php", `<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;

#[ORM\Entity]
class User
{
    #[ORM\Column(length: 80)]
    private string $name;

    public function rename(string $to): void {}
}`)
	if file.Err != nil {
		fmt.Println(file.Err)
		return
	}
	for _, decl := range file.Decls {
		fmt.Println(decl.Kind, decl)
		// Parse finds only attributes. The file that a rule gets has its docblock annotations here too.
		for _, a := range decl.Annotations {
			fmt.Printf("  line %d: %s is %s\n", file.Line(a.Span.Start), a, a.Class)
		}
	}
	// Output:
	// class App\User
	//   line 6: #[ORM\Entity] is Doctrine\ORM\Mapping\Entity
	// property App\User::$name
	//   line 9: #[ORM\Column] is Doctrine\ORM\Mapping\Column
	// method App\User::rename()
	// parameter App\User::rename($to)
}

func ExampleAnnotation_Walk() {
	file := php.Parse("Tags.php", `<?php
#[All([new NotBlank, new Length(max: 20)])]
class Tags {}`)
	all := file.Decls[0].Annotations[0]
	all.Walk(func(a *php.Annotation) {
		fmt.Println(a, "nested:", a.Nested)
	})
	// Output:
	// #[All] nested: false
	// new NotBlank nested: true
	// new Length nested: true
}

func ExampleValue() {
	file := php.Parse("Home.php", `<?php
use Http\Method;

#[Route('/', methods: ['GET', Method::HEAD], priority: -1)]
class Home {}`)
	route := file.Decls[0].Annotations[0]
	for _, arg := range route.Args {
		// Elements lets one loop serve both a list and a single value.
		for _, value := range arg.Value.Elements() {
			switch value.Kind {
			case php.String:
				fmt.Printf("%q has the string %s\n", arg.Name, value.Text)
			case php.Int:
				fmt.Printf("%q has the integer %d\n", arg.Name, value.Int)
			case php.Constant:
				fmt.Printf("%q has the constant %s of %s\n", arg.Name, value.Text, value.Class)
			}
		}
	}
	// Output:
	// "" has the string /
	// "methods" has the string GET
	// "methods" has the constant HEAD of Http\Method
	// "priority" has the integer -1
}

func ExampleNewList() {
	groups := php.NewList(php.NewString("Default"), php.NewString("it's new"))
	fmt.Println(groups)
	// Output: ['Default', 'it\'s new']
}
