package settings

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// show spells a tree on one line: ~ is null, and ? is unknown.
func show(node *Node) string {
	if node == nil {
		return "nil"
	}
	var parts []string
	for _, entry := range node.Entries {
		if node.Kind == Map {
			parts = append(parts, entry.Key+"="+show(entry.Value))
		} else {
			parts = append(parts, entry.Key+show(entry.Value))
		}
	}
	switch node.Kind {
	case Null:
		return "~"
	case Unknown:
		return "?"
	case List:
		return "[" + strings.Join(parts, " ") + "]"
	case Map:
		return "{" + strings.Join(parts, " ") + "}"
	}
	return node.Text
}

func mustParse(t *testing.T, path, text string) *Node {
	t.Helper()
	node, fault := Parse(path, text)
	if fault != nil {
		t.Fatalf("%q: %v", text, fault)
	}
	return node
}

var trees = []struct{ path, text, want string }{
	{"a.yaml", "", "~"},
	{"a.yaml", "a: TRUE\nb: 'TRUE'\nc: ~\nd:\ne: yes\nf: [1, x]", "{a=true b=TRUE c=~ d=~ e=yes f=[1 x]}"},
	{"a.yml", "a: %dir%/src\nb: [@one, @?two, %x%]\nc: '50%'", "{a=%dir%/src b=[@one @?two %x%] c=50%}"},
	{"a.yml", "- { path: ^/a/[^/]+/b?$, role: [X], slug: - }", "[{path=^/a/[^/]+/b?$ role=[X] slug=-}]"},
	{"a.yml", "a: 1\na: 2\nb: ~\nb: 3", "{a=1 b=3}"},
	{"a.yml", "%YAML 1.2\n---\nwhen@dev: 1", "{when@dev=1}"},
	{"a.yaml", "a: !php/const A\\B::C\nb: !php/const:A\\B::C\nc: !!str true\nd: !tagged {x: 1}",
		"{a=? b=? c=true d=?}"},
	{"a.yaml", "a: {!php/const A::B : 1}", "{a=?}"},
	{"a.yaml", "a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}\nc: *a", "{a={x=1 y=2} b={y=3 x=1} c={x=1 y=2}}"},
	{"a.yaml", "a: &a {x: 1}\nb: &b {x: 2, y: 2}\nc: {<<: [*a, *b]}", "{a={x=1} b={x=2 y=2} c={x=1 y=2}}"},
	{"a.json", "{\t\"a\": [1.5, null, true, {}], \"1\": \"\\ud83d\\ude00\"}", "{a=[1.5 ~ true {}] 1=\U0001F600}"},
	{"a.xml.dist", `<a xmlns="u" xmlns:x="v" x:y="1" b-c="True"><d n="1"/><e/><d>t</d><f g="&lt;">h</f></a>`,
		"{b_c=true d=[{n=1} t] e=~ f={g=< value=h}}"},
	{"a.xml", `<?xml version="1.0" encoding="ISO-8859-1"?><a><b><![CDATA[x]]></b></a>`, "{b=x}"},
	{"a.php", `<?php namespace N; use A\B; return [B::class, new B(1), C::class, __NAMESPACE__ . '_x', -1];`,
		`[A\B A\B N\C N_x -1]`},
	{"a.php", `<?php return array('a' => 1, 'a' => TRUE, 5 => null, 'x', 'f' => f(), 'g' => 1 + 2, 'h' => fn() => 1);`,
		"{a=true 5=~ 6=x f=? g=? h=?}"},
	{"a.php", `<?php return ['a' => [PDO::X => 1], 'b' => [...$c], 'd' => [...[1], 2], 'e' => X::Y];`,
		"{a=? b=? d=[1 2] e=?}"},
	{"a.php", `<?php $d = 'x'; $c = ['a' => "$d/{$d}"]; $c['b'][] = $d ?: 2; return array_merge($c, ['c' => 1]);`,
		"{a=x/x b=[x] c=1}"},
	{"a.php", `<?php $c = ['a' => 1, 'b' => 1]; if (f()) { $c['a'] = 2; } if (false) $c['b'] = 2; else $c['b'] = 3;
		return $c;`, "{a=? b=3}"},
	{"a.php", `<?php if (f()) { return ['a' => 1]; } return ['a' => 2];`, "?"},
	{"a.php", `<?php if (f()) { return; } return ['a' => 2];`, "?"},
	{"a.php", `<?php if (f()): return [1]; endif; return [2];`, "?"},
	{"a.php", `<?php $c = [1]; array_push($c, 2); return $c;`, "?"},
	{"a.php", `<?php $c = ['a' => 1]; unset($c['a']); return $c;`, "?"},
	{"a.php", `<?php $c = [1]; foreach (f() as $x) { $c = []; } return $c;`, "?"},
	{"a.php", `<?php declare(strict_types=1); function f() { return 1; } class A {} return [2];`, "[2]"},
}

func TestTrees(t *testing.T) {
	for _, test := range trees {
		if got := show(mustParse(t, test.path, test.text)); got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.text, got, test.want)
		}
	}
}

var spans = []struct {
	path, text, key, value string
	line                   int
}{
	{"a.yaml", "\uFEFFk: v # c", "k", "v", 1},
	{"a.yaml", "\uFEFFé: ü\r\nk:   'it''s'  \r\n", "k", "'it''s'", 2},
	{"a.yaml", "{é: \"😀\u2028%\", \"k\": \"a\\\"b\"}", `"k"`, `"a\"b"`, 1},
	{"a.yaml", "a: 1\rk: %a%/@b\r", "k", "%a%/@b", 2},
	{"a.yaml", "k: one\n  two\nb: 1", "k", "one\n  two", 1},
	{"a.yaml", "k: | # one\n  one\n  two\n\nb: 1", "k", "| # one\n  one\n  two", 1},
	{"a.yaml", "k: &a !!str # c\n  v", "k", "v", 2},
	{"a.yaml", "k: !php/const:A::B", "k", "A::B", 1},
	{"a.yaml", "a: &a v\nk: *a", "k", "v", 1},
	{"a.yaml", "a: &a v\nk: [*a, {b: }, [], # ]\n ] # c", "k", "[*a, {b: }, [], # ]\n ]", 2},
	{"a.yaml", "k: &a\n  b: 1\n  c:\n    - 2\n# c\nd: 1", "k", "b: 1\n  c:\n    - 2", 2},
	{"a.yaml", "k: ~", "k", "~", 1},
	{"a.yaml", "k:\nb: 1", "k", "", 1},
	{"a.yaml", "{a: ^/[é]+, k: v}", "k", "v", 1},
	{"a.json", "\uFEFF{\"é\": 1,\r\n\"k\": [\"v\"]}", `"k"`, `["v"]`, 2},
	{"a.xml", "\uFEFF<a b=\"é k='x'\"\r\n k = 'v&amp;'/>", "k", "'v&amp;'", 2},
	{"a.xml", "<a>é<k>\r\n v\r\n</k></a>", "k", "v", 2},
	{"a.xml", "<a>\n<x:k xmlns:x='u' b='1'/></a>", "x:k", "<x:k xmlns:x='u' b='1'/>", 2},
	{"a.php", "\uFEFF<?php // é\r\nreturn ['k' => \"v\"];", "'k'", `"v"`, 2},
	{"a.php", "<?php return ['k' => new A(1, 2)];", "'k'", "new A(1, 2)", 1},
	{"a.php", "<?php return ['k' => env('X', 'v')];", "'k'", "'v'", 1},
}

func TestSpans(t *testing.T) {
	for _, test := range spans {
		root := mustParse(t, test.path, test.text)
		entry := root.Entries[root.placeOf("k")]
		text := func(span php.Span) string { return test.text[span.Start:span.End] }
		key, value := text(entry.KeySpan), text(entry.Value.Span)
		if key != test.key || value != test.value || entry.Value.Line != test.line {
			t.Errorf("%q: got key %q and value %q on line %d", test.text, key, value, entry.Value.Line)
		}
	}
}

func TestFaults(t *testing.T) {
	doubling := "a0: &a0 [x, x]\n"
	for i := range 40 {
		doubling += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	for _, test := range []struct{ path, text, want string }{
		{"a.yaml", "a: 1\nb: c: d", `2: the YAML is not valid: a value without quotes cannot hold ": "; ` +
			"check the indentation, or put it in quotes"},
		{"a.yaml", "a: 1\nb: [c\nd: 1", `2: the YAML is not valid: this bracket is not closed with "]"`},
		{"a.json", "{}\n1", "2: the JSON is not valid: the JSON value ends before this"},
		{"a.yaml", "a: 1\nb: \xff", "2: the YAML is not valid UTF-8"},
		{"a.yaml", "a: &a [*a]", "1: the YAML is not valid: the alias *a is inside the value that it names"},
		{"a.yaml", doubling, "14: the YAML is not valid: the file's aliases stand for too many values"},
		{"a.xml", "<a>\n<b></a>", "2: the XML is not valid: element <b> closed by </a>"},
		{"a.xml", "", "1: the XML is not valid: there is no element"},
		{"a.xml", strings.Repeat("<a>", 300), "1: the XML is not valid: the elements are nested too deeply"},
		{"a.ini", "", "0: the file is not YAML, JSON, XML or PHP"},
	} {
		node, fault := Parse(test.path, test.text)
		if node != nil || fault == nil {
			t.Fatalf("%q: no fault", test.text)
		}
		if got := fmt.Sprintf("%d: %s", fault.Line, fault.Message); got != test.want {
			t.Errorf("%.40q:\n got %s\nwant %s", test.text, got, test.want)
		}
	}
}

func TestFind(t *testing.T) {
	root := mustParse(t, "a.yaml", "m: {a: {t: 1}, b: [{t: 2}, {t: 3}], c: !x y, d: 4}\nl: [{t: 5}, {t: [6]}]")
	for pattern, want := range map[string]string{
		"m.*.t": "1 2 3 ?", "l.t": "5 [6]", "l.*.t": "5 [6]", "m.d.t": "", "m.c.x.y": "?", "z": "",
	} {
		var got []string
		for _, node := range root.Find(pattern) {
			got = append(got, show(node))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", pattern, got, want)
		}
	}
	var none *Node
	if none.Get("a") != nil || none.Find("a") != nil || root.Get("m", "d", "x") != nil {
		t.Error("found a value where there is none")
	}
}

func TestLaravel(t *testing.T) {
	root := t.TempDir()
	path := filepath.Join(root, "config", "doctrine.php")
	if err := os.Mkdir(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		filepath.Join(root, ".env"): "# B=no\r\nA=\"x y\" # c\r\nexport C=(false)\r\nD=${A}\r\n",
		path: `<?php return [env('A', 'a'), env('B', 'b'), env('C'), env('D'), env('E'), (bool) env('B', 1),
			base_path('src'), app_path(), dirname(__DIR__) . '/lib', dirname(__FILE__, 2)];`,
	} {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	text, _ := textfile.Read(path)
	node, fault := Parse(path, text)
	got := filepath.ToSlash(strings.ReplaceAll(show(node), root, "ROOT"))
	if want := "[x y b false ? ~ true ROOT/src ROOT/app ROOT/lib ROOT]"; got != want || fault != nil {
		t.Fatalf("got %s and %v, want %s", got, fault, want)
	}
	first := node.Entries[0].Value
	if first.Path != filepath.Join(root, ".env") || first.Span != (php.Span{Start: 10, End: 15}) || first.Env != "A" {
		t.Errorf("the value from .env is %+v", first)
	}
}

func FuzzParse(f *testing.F) {
	for _, test := range trees {
		f.Add(test.text)
	}
	for _, test := range spans {
		f.Add(test.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, path := range []string{"a.yaml", "a.json", "a.xml", "a.php"} {
			root, fault := Parse(path, text)
			if (root == nil) == (fault == nil) {
				t.Fatalf("%s: got %v and %v", path, root, fault)
			}
			if root != nil {
				checkSpans(t, root, len(text), map[*Node]bool{})
			}
		}
	})
}

func checkSpans(t *testing.T, node *Node, size int, seen map[*Node]bool) {
	if seen[node] {
		return
	}
	seen[node] = true
	all := []php.Span{node.Span}
	for _, entry := range node.Entries {
		all = append(all, entry.KeySpan)
		checkSpans(t, entry.Value, size, seen)
	}
	for _, span := range all {
		if span.Start < 0 || span.End < span.Start || span.End > size {
			t.Fatalf("%s: the span %v is not within %d bytes", node.Path, span, size)
		}
	}
}

// FuzzEdit makes every edit that a file allows. None may reach outside the file, and adding removes nothing.
func FuzzEdit(f *testing.F) {
	for _, test := range trees {
		f.Add(test.text)
	}
	for _, test := range spans {
		f.Add(test.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, path := range []string{"a.yaml", "a.xml", "a.php"} {
			if root, _ := Parse(path, text); root != nil {
				checkEdits(t, NewFile(path, text), root, map[*Node]bool{})
			}
		}
	})
}

func checkEdits(t *testing.T, file *File, node *Node, seen map[*Node]bool) {
	if seen[node] {
		return
	}
	seen[node] = true
	text := file.Text()
	apply := func(edit Edit) string { return text[:edit.Span.Start] + edit.Text + text[edit.Span.End:] }
	if edit, ok := file.Replace(node, "attribute"); ok && !strings.Contains(apply(edit), "attribute") {
		t.Fatalf("%s: the new value is missing from %q", node.Path, apply(edit))
	}
	for _, keys := range [][]string{{"type"}, {"mapping", "type"}} {
		edit, ok := file.Add(node, keys, "attribute")
		if ok && len(apply(edit)) != len(text)+len(edit.Text) {
			t.Fatalf("%s: adding %v removes text: %q", node.Path, keys, apply(edit))
		}
	}
	for _, entry := range node.Entries {
		if edit, ok := file.RenameKey(entry, "annotation", "attribute"); ok && apply(edit) == text {
			t.Fatalf("%s: the key %q keeps its name", node.Path, entry.Key)
		}
		checkEdits(t, file, entry.Value, seen)
	}
}
