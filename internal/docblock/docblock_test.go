package docblock_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

// resolver knows the classes of testdata/parse.php.
type resolver struct{}

func (resolver) Annotation(name string) docblock.Meaning {
	class := map[string]string{"a": "A", "bb": "Bb"}[strings.ToLower(strings.TrimPrefix(name, `\`))]
	return docblock.Meaning{Ignored: name == "param", Class: class}
}

func (resolver) ConstantClass(class, _ string) string { return strings.TrimPrefix(class, `\`) }

// describer prints values as parse.php does, and notes where Doctrine would throw.
type describer struct{ throws bool }

func (d *describer) annotation(a *php.Annotation) string {
	d.throws = d.throws || a.Err != nil || a.Class == ""
	values, unnamed := map[string]string{}, &php.Value{Kind: php.Array}
	for _, arg := range a.Args {
		if arg.Name == "" {
			unnamed.Items = append(unnamed.Items, php.Item{Value: arg.Value})
		} else {
			values[arg.Name] = d.value(arg.Value)
		}
	}
	if text := d.value(unnamed); len(unnamed.Items) > 0 && (values["value"] == "" || values["value"] == "null") {
		values["value"] = text
		if len(unnamed.Items) == 1 {
			values["value"] = d.value(unnamed.Items[0].Value)
		}
	}
	var entries []string
	for _, key := range slices.Sorted(maps.Keys(values)) {
		entries = append(entries, key+"="+values[key])
	}
	return a.Class + "{" + strings.Join(entries, ",") + "}"
}

func (d *describer) value(v *php.Value) string {
	switch v.Kind {
	case php.String:
		return `"` + v.Text + `"`
	case php.Float:
		return fmt.Sprintf("%.3f", v.Float+0)
	case php.ClassName:
		return `"` + v.Class + `"`
	case php.Constant:
		d.throws = d.throws || v.Text != "K" || resolver{}.Annotation(v.Class).Class == ""
		return `"k"`
	case php.Object:
		return d.annotation(v.Object)
	case php.Array:
		var keys []string
		values, next := map[string]string{}, 0
		for _, item := range v.Items {
			key := strconv.Itoa(next)
			if item.Key != nil {
				key = d.value(item.Key)
				if key[0] == '"' {
					key = key[1 : len(key)-1]
				} else if item.Key.Kind == php.Bool {
					key = strconv.Itoa(int(item.Key.Int))
				}
			}
			if number, err := strconv.Atoi(key); err == nil && strconv.Itoa(number) == key {
				next = max(next, number+1)
			}
			if _, seen := values[key]; !seen {
				keys = append(keys, key)
			}
			values[key] = d.value(item.Value)
		}
		for i, key := range keys {
			keys[i] = key + "=" + values[key]
		}
		return "{" + strings.Join(keys, ",") + "}"
	}
	return v.String()
}

func describe(doc string) string {
	d := &describer{}
	var entries []string
	for i, a := range docblock.Parse(doc, php.Span{End: len(doc)}, nil, resolver{}) {
		entries = append(entries, strconv.Itoa(i)+"="+d.annotation(a))
	}
	if d.throws {
		return "throws"
	}
	return "{" + strings.Join(entries, ",") + "}"
}

type generator struct{ *rand.Rand }

func (g generator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g generator) list(entry func() string) string {
	var entries []string
	for range g.IntN(4) {
		entries = append(entries, entry())
	}
	return strings.Join(entries, g.pick(",", ", ", ",\n * ")) + g.pick("", "", "", ",")
}

func (g generator) value(depth int) string {
	switch choice := g.IntN(6); {
	case choice == 0 && depth < 3:
		return g.annotation(depth + 1)
	case choice == 1 && depth < 3:
		item := func() string {
			key := g.pick("", "", `"a"=`, `"b": `, "7=", "A::K : ", "07=")
			return key + g.value(depth+1)
		}
		return "{" + g.list(item) + "}"
	}
	return g.pick(`"x"`, `""`, `"say ""hi"""`, `"é @A"`, "\"a\n * b\"", `"\"`,
		"1", "-20", "+3", "1.5", "2e2", "007",
		"true", "FALSE", "null", "A::K", `\Bb::K`, "A::class", "A::L")
}

func (g generator) annotation(depth int) string {
	name := g.pick("@A", "@A", "@Bb", `@\A`, "@a")
	if g.IntN(4) == 0 {
		return name
	}
	argument := func() string { return g.pick("", "x=", "value=", "y_1 = ") + g.value(depth) }
	return name + g.pick("(", "(", " (") + g.list(argument) + ")"
}

func (g generator) docblock() string {
	doc := "/**"
	for range 1 + g.IntN(4) {
		doc += g.pick(" ", "\n * ", "\n * ", "\n * ", "\n", "\t", "", "\n *")
		doc += g.pick(g.annotation(0), g.annotation(0), g.annotation(0),
			"prose", `19"`, "a@A", "@param int $a", "{@param}", "@A-b", "@ A", "@Zz", "ü", "\xfc")
	}
	if at := 3 + g.IntN(len(doc)-2); g.IntN(3) == 0 {
		damage := g.pick("", "", `"`, "(", ")", "{", "}", ",", "=", "'", "@", " ", `\`, ":", "-", "*")
		doc = doc[:at] + damage + doc[min(at+g.IntN(2), len(doc)):]
	}
	return strings.ReplaceAll(doc, "*/", "* ") + " */"
}

func TestParserAgreesWithDoctrine(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(3, 4))}
	docs := make([][]byte, 20000)
	for i := range docs {
		docs[i] = []byte(g.docblock())
	}
	accepted, failures := 0, 0
	for i, want := range phptest.Run[[]string](t, "testdata/parse.php", docs) {
		if got := describe(string(docs[i])); got != want && failures < 5 {
			t.Errorf("%q:\n got %s\nwant %s", docs[i], got, want)
			failures++
		} else if want != "throws" && want != "{}" {
			accepted++
		}
	}
	if accepted < len(docs)/5 {
		t.Errorf("only %d docblocks hold annotations, so the generator tests little", accepted)
	}
}

func read(source string) *php.File {
	file := php.Parse("", source)
	docblock.Read(file, func(*php.Comment) docblock.Resolver { return resolver{} })
	return file
}

func TestDormancy(t *testing.T) {
	for source, want := range map[string]php.Dormancy{
		"/** @A */ class C {}":                       php.Live,
		"/* @A */ class C {}":                        php.InPlainComment,
		"/**@A */ class C {}":                        php.InPlainComment,
		"/** @A */ /** b */ class C {}":              php.InShadowedDocblock,
		"/** @A */ return 1;":                        php.InLooseDocblock,
		"class C { /** @A */ const D = 1; }":         php.OnUnreadDeclaration,
		"/** @Bb 19\"\n * @A(\"x\") */ class C {}":   php.InsideQuotes,
		"/** @Bb()@A */ class C {}":                  php.Glued,
		"/**\n@A\n*/ class C {}":                     php.InFirstColumn,
		"/**\n * @A\n * Gr\xf6\xdfe\n */ class C {}": php.AfterInvalidUTF8,
		"/**\n * Gr\xf6\xdfe\n * @A\n */ class C {}": php.Live,
	} {
		var got []php.Dormancy
		for _, a := range read("<?php " + source).Comments[0].Annotations {
			if a.Name == "A" {
				got = append(got, a.Dormant)
			}
		}
		if !slices.Equal(got, []php.Dormancy{want}) {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	g := generator{rand.New(rand.NewPCG(5, 6))}
	for range 30 {
		f.Add(g.docblock())
	}
	f.Add("/** @see bins, crates, */")
	f.Fuzz(func(t *testing.T, doc string) {
		file := read("<?php " + doc + " class C {}")
		for _, comment := range file.Comments {
			for _, top := range comment.Annotations {
				top.Walk(func(a *php.Annotation) {
					if a.Span.Start < comment.Span.Start || a.Span.End < a.Span.Start || a.Span.End > comment.Span.End {
						t.Fatalf("%s lies at %v, outside its comment at %v", a, a.Span, comment.Span)
					}
					if a.Err != nil && (a.Err.Span.Start < comment.Span.Start || a.Err.Span.End > comment.Span.End) {
						t.Fatalf("the error lies at %v, outside its comment at %v", a.Err.Span, comment.Span)
					}
				})
			}
		}
	})
}
