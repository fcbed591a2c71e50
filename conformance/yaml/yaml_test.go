package yaml

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/readers/settings"
)

// dialect holds texts that Symfony reads. The standard forbids many of them, or gives them other values.
var dialect = []string{
	`url: "sqlite:\/\/\/a.db"`,
	`a: "\0\a\b\t\n\v\f\r\e\ \"\\\N\_\L\P\x41\xe9\u20ac\U0001F600"`,
	`a: ["App\User", "C:\xampp", "\u"]`,
	"a: 1\n# don\u00e2\u0080\u0099t \x01\x1b\x7f\nb: x\u0080\u0099\x02y # \ufffe\nc: '\x03\u009f'",
	"a: x\u0085y\u2028z\u2029\ufeffw\nb: \ufdd0",
	"a:\tb\t# c\nd: x\ty\ne:\n  -\tf",
	"a:\r\n  b: 1\r  c: |\r\n    x\r    y\r\n  d: 'x\r\n    y'\r",
	"%YAML 1.1\n---\na: 1\n...\n",
	"%YAML:1.0\na: 1",
	"# c\n--- ignored\na: 1...\n",
	`a: 50% of@home a:b c\d e#f ?g *h &i !j`,
	"a: ?\nb: -\nc: - d\ne: :f\ng: ,h\ni: ]j\nk: l:",
	"App\\:\n  ?a: 1\n  -b: 2\n  c d : 3\n  e:f: 4\n  'g: h': 5\n  i#j: 6",
	"a: { path: ^/[a-z]+/b?$, c: -, d: [e:f, g: h], i:, j: 'k' }",
	"a: { methods: GET,POST, path: /b }\nc: { d e: f }",
	"a:\n  b: [\n  c, # ]\n\n  d\n   e,\n  ]\nf: {\n\"g\":\"h\",\n\"i\": [1,2]\n}",
	"a: [, b, , c,]\nd: {, e: f,, g: h}",
	"a: ~\na: 2\nb:\nb: 3",
	"a: &a {x: 1, y: 2}\nb:\n  z: 0\n  x: 5\n  <<: *a\n  z: 1\n  y: 3",
	"a: &a {x: 1}\nb: &b {x: 2, y: 2}\nc:\n  <<: [*a, *b]\nd:\n  <<:\n    - *b\n    - z: 1\ne:\n  <<: &e\n    k: 1\nf: *e",
	"a: &App\\é.b/c:d 1\nb: *App\\é.b/c:d # c\nc: &a [1]\nd: &a [2]\ne: { f: *a }",
	"a: [&x one, *x]\nb:\n  - &y\n    c: 1\n  - *y",
	"a: !php/const Mode::ON\nb: [!php/const Mode::ON]\nc: !tagged_iterator { tag: x }\nd: !x\n  - 1\ne: !y |\n  z\n",
	"a: !!str true\nb: !!str 'c'\nd: ! null\ne: !!binary YW Jj\nf: !!binary |\n  YWJj\ng: !!float 1",
	"a: |2\n    x\n  y\nb: >+\n  x\n  y\n\n    z\n  w\n\nc: |-\n\n  x\n  # y\nd: >\n  x",
	"a: one\n  two\nb:\n  three\\\n  four\nc: five # six\n  seven: 7",
	"a: 'one \n\n  two\\\n  three'\nb: \"one\\\n  two\n  three\"",
	"a:\n- b\n- c: 1\n  d:\n  - - e\n    - f\n-\n- g\nh: 1",
	"a:\n  -\n\n  - b",
	"a: [TRUE, False, nULL, ~, yes, off, '', 'true', 0x1F, 1_000, 1e3, 2001-02-03]",
}

func TestDialect(t *testing.T) {
	for i, answer := range askSymfony(t, dialect) {
		if answer.Value == nil {
			t.Errorf("%q: Symfony says: %s", dialect[i], answer.Error)
		} else if found := disagreement(dialect[i], answer.Value); found != "" {
			t.Errorf("%q: %s", dialect[i], found)
		}
	}
}

// Symfony itself often names the line where it gave up. Ours is the one to correct.
func TestFaultsNameTheirLine(t *testing.T) {
	lines := map[string]int{
		"a: b: c": 1, "a: 1\n  b: 2": 2, "a:\n    b: 1\n  c: 2": 3, "a:\n\tb: 1": 2, "a: 1\n- b": 2, "a:\n  - b\n  c: 1": 3,
		"a: 1\nb": 2, "a: [b,\n  c\nd: 1": 1, "a: {\n  b: 1,\n  c\n}": 3, "a: 'b\n\nc: 1": 1, "a: 'b' c": 1,
		"a: \"b\n  c\\d\"": 2, "a: 1\nb: *c": 2, "a: &a\n  b: *a": 2, "a: >b": 1, "a: 1\n---\nb: 2": 2,
	}
	var texts []string
	var want []int
	for text, line := range lines {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			texts = append(texts, strings.ReplaceAll("# \u0099\u2028\nfirst: 1\n"+text+"\n", "\n", lineEnd))
			want = append(want, line+2)
		}
	}
	for i, answer := range askSymfony(t, texts) {
		_, fault := settings.Parse("a.yaml", texts[i])
		if answer.Value != nil || fault == nil || fault.Line != want[i] {
			t.Errorf("%q: got %+v, want the line %d; Symfony says %q", texts[i], fault, want[i], answer.Error)
		}
	}
}

func TestGeneratedTexts(t *testing.T) { compareGenerated(t) }

func TestGeneratedTextsOnTheNewestRelease(t *testing.T) {
	compareGenerated(t, phptest.Newest(t, "symfony/symfony", ">=6.4"))
}

// compareGenerated reads seeded texts, edits them, and reads them again.
func compareGenerated(t *testing.T, releases ...phptest.Release) {
	texts := generated(1, 1500)
	var valid, edited []string
	for i, answer := range askSymfony(t, texts, releases...) {
		if answer.Value == nil {
			continue
		}
		if found := disagreement(texts[i], answer.Value); found != "" {
			t.Fatalf("%q: %s", texts[i], found)
		}
		valid = append(valid, texts[i])
		edited = append(edited, editEverywhere(t, texts[i]))
	}
	replaced := strings.Count(strings.Join(edited, ""), "attribute")
	if len(valid) < len(texts)*3/4 || replaced < len(texts)/10 {
		t.Fatalf("only %d texts are valid, and %d values replaced", len(valid), replaced)
	}
	for i, answer := range askSymfony(t, edited, releases...) {
		if answer.Value == nil {
			t.Fatalf("%q becomes %q, and Symfony says: %s", valid[i], edited[i], answer.Error)
		}
		if found := disagreement(edited[i], answer.Value); found != "" {
			t.Fatalf("%q becomes %q: %s", valid[i], edited[i], found)
		}
	}
}

// editEverywhere replaces each "annotation" and adds a key to each map, as far as the editor agrees to.
func editEverywhere(t *testing.T, text string) string {
	file := settings.NewFile("a.yaml", text)
	var edits []settings.Edit
	seen := map[*settings.Node]bool{}
	var visit func(node *settings.Node)
	visit = func(node *settings.Node) {
		if seen[node] {
			return
		}
		seen[node] = true
		if edit, ok := file.Replace(node, "attribute"); ok && node.Text == "annotation" {
			edits = append(edits, edit)
		}
		if edit, ok := file.Add(node, []string{"added", "below"}, "true"); ok {
			edits = append(edits, edit)
		}
		for _, entry := range node.Entries {
			visit(entry.Value)
		}
	}
	visit(file.Tree())
	slices.SortStableFunc(edits, func(a, b settings.Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	after, ok := file.Apply(edits)
	if !ok {
		t.Fatalf("%q becomes %q, which is not what was meant", text, after)
	}
	return after
}
