package dialect_test

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/php"
)

func docblock(lines string) string {
	return "/**\n * " + strings.ReplaceAll(lines, "\n", "\n * ") + "\n */"
}

func parse(name, doc string) []dialect.Tag {
	return dialect.Parse(name, doc, php.Span{End: len(doc)}, func(name string) bool { return name == "var" })
}

// A fault is shown as the text that it points at.
var cases = []struct{ dialect, lines, want string }{
	{dialect.Minime, "Mail me@example.org\n@get @post.x @var int", "get(true) post.x(true)"},
	{
		dialect.Minime,
		"@a 15\n@b +15\n@c 015\n@d .5\n@e null\n@f \"x\"\n@g some text",
		"a(15) b(15) c(15.0) d(0.5) e(null) f('x') g('some text')",
	},
	{
		dialect.Minime,
		"@a string 15\n@b integer -3\n@c float 2\n@d json [1]\n@e string",
		"a('15') b(-3) c(2.0) d([1]) e('string')",
	},
	{dialect.Minime, "@a {\"x\": [1,\n  2]}\n@b one\n two", `a(['x' => [1, 2]]) b("one\n two")`},
	{dialect.Minime, `@A\B -> {"__construct": [1, "x"]}` + "\n" + `@\C -> [2]`, `A\B(1, 'x') \C(2)`},
	{dialect.Minime, "@a integer 1.5\n@b json {\"x\": ?}\n@C -> {\"x\": 1}", `a!1.5 b!? C!{"x": 1}`},
	{
		dialect.Mindplay,
		"@length('max' => 50) @required\nprose @no\n@range(1,\n  array(2))",
		"length(max: 50) required() range(1, [2])",
	},
	{dialect.Mindplay, "@label Some text\n@var int", "label('Some text')"},
	{dialect.Mindplay, "@a('x' => )\n@b(1 2)\n@c(1", "a!) b!1 2 c!("},
	{dialect.ItsMieger, "@A a b\n@B(a, \"b c\", k=7)\n@C", "A('a', 'b') B('a', 'b c', k: '7') C()"},
	{
		dialect.ItsMieger,
		`@A({"x": 1}, [2], (true), k=(null)) {@inline} me@example.org`,
		"A(['x' => 1], [2], true, k: null)",
	},
	{dialect.ItsMieger, `@\N\A(a\)b, "c\"d", e\f)`, `\N\A('a)b', 'c"d', 'e\f')`},
	{dialect.ItsMieger, "@A({\"x\": ?})\n@B(a=b=c)\n@C(\"x", `A!? B!= C!"`},
	{
		dialect.Bulton,
		"@A(name=\"x, y\", n=3, f=1.5,\n  on=TRUE, none=null)\n@var int\n@B 'z'",
		"A(name: 'x,y', n: 3, f: 1.5, on: true, none: null) B('z')",
	},
	{dialect.Bulton, "@A(x=word)\n@B(\"x\")\n@C(x=1) prose", `A!word B!" C!(`},
}

func TestDialects(t *testing.T) {
	for _, c := range cases {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			doc := strings.ReplaceAll(docblock(c.lines), "\n", lineEnd)
			var got []string
			for _, tag := range parse(c.dialect, doc) {
				tag.Class = tag.Name
				if tag.Err != nil {
					got = append(got, tag.Name+"!"+doc[tag.Err.Span.Start:tag.Err.Span.End])
				} else {
					object := &php.Value{Kind: php.Object, Object: tag.Annotation}
					got = append(got, strings.TrimPrefix(object.String(), "new "))
				}
			}
			if strings.Join(got, " ") != c.want {
				t.Errorf("%s %q:\n got %s\nwant %s", c.dialect, c.lines, strings.Join(got, " "), c.want)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range cases {
		f.Add(c.lines)
	}
	f.Fuzz(func(t *testing.T, lines string) {
		doc := docblock(lines)
		for _, name := range dialect.Names {
			done := 0
			for _, tag := range parse(name, doc) {
				inOrder := done <= tag.Span.Start && tag.Span.Start <= tag.Span.End
				if !inOrder || tag.Span.End > len(doc)-len("*/") || tag.Name == "" {
					t.Fatalf("%s: %q lies at %v, after %d of %d bytes", name, tag.Name, tag.Span, done, len(doc))
				}
				done = tag.Span.End
				if tag.Err != nil && (tag.Err.Span.Start < tag.Span.Start || tag.Err.Span.End > len(doc)) {
					t.Fatalf("%s: the error lies at %v, outside %v", name, tag.Err.Span, tag.Span)
				}
			}
		}
	})
}
