package report

import (
	"encoding/json"
	"encoding/xml"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

const (
	hostileMessage = "say \"a\" 'b' 100%0A <i>&amp;</i> {0} [x](y)\n::error::forged\r\x1b[2J\x00"
	hostilePath    = "a b,c:#?%<é>.php"
)

// render prints the same finding twice: on "Größe", which starts in column 7 of line 2.
func render(t *testing.T, format string, findings int) string {
	source := "<?php\n/* é\t Größe \x1b[2J */"
	at := strings.Index(source, "Größe")
	r := Report{
		Version: "1.0",
		Rules:   []*lint.Rule{{ID: "other"}, {ID: "some-rule", Summary: "s"}},
		Display: func(path string) string { return path },
	}
	for range findings {
		r.Diagnostics = append(r.Diagnostics, &lint.Diagnostic{
			Rule:     "some-rule",
			Severity: lint.Error,
			Message:  hostileMessage,
			File:     php.Parse(hostilePath, source),
			Span:     php.Span{Start: at, End: at + len("Größe")},
		})
	}
	var out strings.Builder
	if err := r.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	if strings.ContainsFunc(out.String(), func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }) {
		t.Errorf("a control character got through: %q", out.String())
	}
	return out.String()
}

func decode[T any](t *testing.T, text string) (document T) {
	if err := json.Unmarshal([]byte(text), &document); err != nil {
		t.Fatal(err)
	}
	return document
}

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}

func TestText(t *testing.T) {
	equal(t, render(t, "text", 0), "")
	lines := strings.Split(render(t, "text", 1), "\n")
	equal(t, len(lines), 4)
	equal(t, strings.HasPrefix(lines[0], hostilePath+":2:7: error[some-rule]: say"), true)
	equal(t, lines[1], "    2 | /* é\t Größe \\x1b[2J */")
	equal(t, lines[2], "      |     \t ^^^^^")
}

func TestJSON(t *testing.T) {
	equal(t, strings.Join(strings.Fields(render(t, "json", 0)), ""), `{"version":1,"diagnostics":[]}`)
	got := decode[struct{ Diagnostics []map[string]any }](t, render(t, "json", 1)).Diagnostics[0]
	for key, want := range map[string]any{
		"rule": "some-rule", "severity": "error", "message": hostileMessage, "path": hostilePath,
		"line": 2.0, "column": 7.0, "endLine": 2.0, "endColumn": 12.0,
	} {
		equal(t, got[key], want)
	}
}

// A workflow command is one line. Its data escapes "%", CR and LF, and its properties also ":" and ",".
func TestGitHub(t *testing.T) {
	equal(t, render(t, "github", 0), "")
	const pattern = `\A::error file=([^:,\n]+),line=2,col=7,endLine=2,endColumn=12,title=some-rule::(.*)\n\z`
	command := regexp.MustCompile(pattern).FindStringSubmatch(render(t, "github", 1))
	if command == nil {
		t.Fatal(render(t, "github", 1))
	}
	path, _ := url.PathUnescape(command[1])
	message, _ := url.PathUnescape(command[2])
	equal(t, path, hostilePath)
	equal(t, message, strings.NewReplacer("\x1b", `\x1b`, "\x00", `\x00`).Replace(hostileMessage))
}

// Code Quality wants an array, these fields, and fingerprints that differ.
func TestGitLab(t *testing.T) {
	equal(t, render(t, "gitlab", 0), "[]\n")
	issues := decode[[]map[string]any](t, render(t, "gitlab", 2))
	location := issues[0]["location"].(map[string]any)
	equal(t, issues[0]["description"], hostileMessage)
	equal(t, issues[0]["check_name"], "some-rule")
	equal(t, issues[0]["severity"], "major")
	equal(t, location["path"], hostilePath)
	equal(t, location["lines"].(map[string]any)["begin"], 2.0)
	equal(t, issues[0]["fingerprint"] != issues[1]["fingerprint"], true)
}

func TestCheckstyle(t *testing.T) {
	type finding struct {
		Line     int    `xml:"line,attr"`
		Column   int    `xml:"column,attr"`
		Severity string `xml:"severity,attr"`
		Message  string `xml:"message,attr"`
		Source   string `xml:"source,attr"`
	}
	var document struct {
		XMLName xml.Name `xml:"checkstyle"`
		Files   []struct {
			Name   string    `xml:"name,attr"`
			Errors []finding `xml:"error"`
		} `xml:"file"`
	}
	equal(t, xml.Unmarshal([]byte(render(t, "checkstyle", 0)), &document), nil)
	equal(t, xml.Unmarshal([]byte(render(t, "checkstyle", 2)), &document), nil)
	equal(t, len(document.Files), 1)
	equal(t, document.Files[0].Name, hostilePath)
	// XML 1.0 has no way to write these two characters.
	message := strings.NewReplacer("\x1b", "\ufffd", "\x00", "\ufffd").Replace(hostileMessage)
	equal(t, document.Files[0].Errors[1], finding{2, 7, "error", message, "annolint.some-rule"})
}

func TestSARIF(t *testing.T) {
	at := func(value any, path ...any) any {
		for _, step := range path {
			if index, isIndex := step.(int); isIndex {
				value = value.([]any)[index]
			} else {
				value = value.(map[string]any)[step.(string)]
			}
		}
		return value
	}
	// Absent results would mean that the tool did not run.
	equal(t, len(at(decode[any](t, render(t, "sarif", 0)), "runs", 0, "results").([]any)), 0)

	log := decode[any](t, render(t, "sarif", 1))
	driver, result := at(log, "runs", 0, "tool", "driver"), at(log, "runs", 0, "results", 0)
	place := at(result, "locations", 0, "physicalLocation")
	equal(t, at(log, "version"), "2.1.0")
	equal(t, at(driver, "name"), "annolint")
	equal(t, at(log, "runs", 0, "columnKind"), "unicodeCodePoints")
	equal(t, at(result, "level"), "error")
	equal(t, at(driver, "rules", int(at(result, "ruleIndex").(float64)), "id"), at(result, "ruleId"))
	message := strings.NewReplacer("{0}", "{{0}}", "[", `\[`, "]", `\]`).Replace(hostileMessage)
	equal(t, at(result, "message", "text"), any(message))
	equal(t, at(place, "region", "startLine"), 2.0)
	equal(t, at(place, "region", "startColumn"), 7.0)
	equal(t, at(place, "region", "endColumn"), 12.0)
	uri, err := url.Parse(at(place, "artifactLocation", "uri").(string))
	equal(t, err, nil)
	equal(t, strings.TrimPrefix(uri.Path, "./"), hostilePath)
}

// JSON and XML need not escape these, but a terminal acts on them.
func TestEachFormatEscapesWhatItsEncoderLetsThrough(t *testing.T) {
	const controls = "\u009b\x7f\u202e"
	r := Report{Display: func(path string) string { return path }, Rules: []*lint.Rule{{ID: "a"}}}
	r.Diagnostics = []*lint.Diagnostic{{Rule: "a", Message: controls, File: php.Parse("A"+controls+".php", "<?php")}}
	for _, format := range Formats {
		var out strings.Builder
		if err := r.Write(&out, format); err != nil {
			t.Fatal(err)
		}
		if strings.ContainsAny(out.String(), controls) {
			t.Errorf("%s: a control character got through: %q", format, out.String())
		}
		switch format {
		case "json":
			equal(t, decode[jsonReport](t, out.String()).Diagnostics[0].Message, controls)
		case "checkstyle":
			var document checkstyleReport
			equal(t, xml.Unmarshal([]byte(out.String()), &document), nil)
			equal(t, document.Files[0].Errors[0].Message, controls)
		}
	}
}

func TestSourceIsEscapedOnlyOnATerminal(t *testing.T) {
	const source = "<?php\r\n\t// \x1b[2J"
	equal(t, (&Report{Color: true}).Source(source), source)
	equal(t, (&Report{IsTerminal: true}).Source(source), "<?php\n\t// \\x1b[2J\n")
}
