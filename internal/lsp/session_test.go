package lsp_test

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const (
	part     = "src/Entity/Part.php"
	tool     = "src/Entity/Tool.php"
	photo    = "src/Photo.php"
	mappings = "config/packages/doctrine.yaml"
)

var converted = strings.NewReplacer(
	"type: annotation", "type: attribute",
	`/** @ORM\Entity */`, `#[ORM\Entity]`,
	`/** @ORM\Id @ORM\Column */`+"\n", `#[ORM\Id]`+"\n"+`    #[ORM\Column]`+"\n",
	`/** @ORM\Id @ORM\Column */`+"\r\n", `#[ORM\Id]`+"\r\n"+`    #[ORM\Column]`+"\r\n",
)

// expectConversion takes the texts from which the three files must have been converted.
func (e *editor) expectConversion(a action, partText, toolText, mappingsText string) {
	e.Helper()
	want := map[string]string{
		part:     converted.Replace(partText),
		tool:     converted.Replace(toolText),
		mappings: converted.Replace(mappingsText),
	}
	if got := e.apply(a); !maps.Equal(got, want) {
		e.Errorf("got  %q\nwant %q", got, want)
	}
}

func (e *editor) conversion(name string) action {
	e.Helper()
	actions := e.actionsAt(name, "/** @")
	if len(actions) != 1 {
		e.Fatalf("%s has the actions %+v", name, actions)
	}
	return actions[0]
}

func (e *editor) expectRefusal(a action, reason string) {
	e.Helper()
	if a.Edit != nil || !strings.HasPrefix(a.Title, "Cannot convert") || !strings.Contains(a.Title, reason) {
		e.Errorf("got %+v, want a refusal with %q", a, reason)
	}
}

func TestEditsFitUnsavedTexts(t *testing.T) {
	for _, capabilities := range []string{plainEditor, versionedEditor} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			e := start(t, capabilities)
			unsaved := strings.NewReplacer("\n", lineEnd, "<?php", "<?php // 😀"+lineEnd, "{ type", "{ alias: 😀é, type")
			e.open(mappings, unsaved.Replace("# one\n# two\n"+e.onDisk(mappings)))
			e.open(tool, unsaved.Replace(e.onDisk(tool)))
			e.open(part, e.onDisk(part))
			e.retype(part, "namespace", "\n\nnamespace")
			offered := e.conversion(part)
			e.expectConversion(offered, e.buffers[part], e.buffers[tool], e.buffers[mappings])
			if hasVersions := len(offered.Edit.DocumentChanges) > 0; hasVersions != (capabilities == versionedEditor) {
				t.Errorf("the editor %s gets %+v", capabilities, offered.Edit)
			}
		}
	}
}

func TestUnsavedSettingsDecide(t *testing.T) {
	e := start(t, plainEditor)
	e.open(part, e.onDisk(part))
	e.open(mappings, e.onDisk(mappings)+"            Old: { type: [\n")
	e.expectRefusal(e.conversion(part), "the YAML is not valid")
}

func TestByteOrderMarks(t *testing.T) {
	const flow = "doctrine: { orm: { mappings: { App: { type: annotation, dir: src/Entity } } } }\n"
	e := start(t, plainEditor)
	e.save(mappings, "\uFEFF"+flow)
	e.open(part, e.onDisk(part))
	e.expectConversion(e.conversion(part), e.onDisk(part), e.onDisk(tool), flow)
	for _, text := range []string{flow, "\uFEFF" + flow} {
		e.open(mappings, text)
		e.expectConversion(e.conversion(part), e.onDisk(part), e.onDisk(tool), text)
	}
}

func TestAFileThatIsOpenThroughALink(t *testing.T) {
	e := start(t, versionedEditor)
	if err := os.Symlink(filepath.Join(e.root, mappings), filepath.Join(e.root, "linked.yaml")); err != nil {
		t.Skip(err)
	}
	e.open(part, e.onDisk(part))
	e.open("linked.yaml", e.onDisk(mappings))
	if got := e.apply(e.conversion(part))["linked.yaml"]; got != converted.Replace(e.onDisk(mappings)) {
		t.Errorf("the open document becomes %q", got)
	}
	e.retype("linked.yaml", "doctrine:", "# unsaved\ndoctrine:")
	e.expectRefusal(e.conversion(part), mappings+" is open through a link, and has changes that are not saved")
	e.open(mappings, e.onDisk(mappings))
	e.expectRefusal(e.conversion(part), mappings+" is open under two names")
}

func TestAFileInAnotherEncodingIsNotEdited(t *testing.T) {
	e := start(t, plainEditor)
	e.save(tool, e.onDisk(tool)+"// caf\xe9\n")
	e.open(part, e.onDisk(part))
	e.expectRefusal(e.conversion(part), tool+" is not in UTF-8")
}

func TestCreatedFiles(t *testing.T) {
	const created = "config/packages/vich_uploader.yaml"
	e := start(t, plainEditor)
	e.open(photo, e.onDisk(photo))
	e.expectRefusal(e.conversion(photo), created+" is new, and this editor cannot create files")

	e = start(t, versionedEditor)
	e.open(photo, e.onDisk(photo))
	if got := e.apply(e.conversion(photo))[created]; got != "vich_uploader:\n    metadata:\n        type: attribute\n" {
		t.Errorf("the new file holds %q", got)
	}
	e.open(created, "# not saved yet\n")
	e.expectRefusal(e.conversion(photo), created+" would be created, and is open")
}

func TestAnActionIsResolvedOnThePresentTexts(t *testing.T) {
	e := start(t, resolvingEditor)
	e.open(part, e.onDisk(part))
	offered := e.conversion(part)
	e.expectConversion(offered, e.onDisk(part), e.onDisk(tool), e.onDisk(mappings))
	e.save(tool, strings.Replace(e.onDisk(tool), "\n", "\n\n\n", 1))
	e.open(mappings, "# unsaved\n"+e.onDisk(mappings))
	var resolved action
	e.must(e.call("codeAction/resolve", offered, &resolved))
	e.expectConversion(resolved, e.buffers[part], e.onDisk(tool), e.buffers[mappings])

	e.retype(mappings, "{ type", "{{ type")
	if err := e.call("codeAction/resolve", offered, nil); codeOf(err) != -32803 {
		t.Errorf("with broken settings: %v", err)
	}
	e.retype(part, "namespace", "\nnamespace")
	if err := e.call("codeAction/resolve", offered, nil); codeOf(err) != -32801 {
		t.Errorf("after a change of the document: %v", err)
	}
}

func TestRangeEditsKeepTheText(t *testing.T) {
	e := start(t, versionedEditor)
	e.open(part, strings.ReplaceAll(e.onDisk(part), "\n", "\r\n"))
	// An insertion, one behind a surrogate pair, a replacement over two lines, and a removal.
	e.retype(part, `@ORM\Column`, `@ORM\Column(name="😀😀", length=1)`, "length", "lenght")
	e.retype(part, "Part\r\n{", "Part {", " */\r\nclass", "   */\r\nclass", "   */", " */")
	if got := e.findings(part); !slices.Equal(got, []string{"lenght"}) {
		t.Fatalf("the findings are at %q", got)
	}
	fixed := e.apply(e.actionsAt(part, "lenght")[0])[part]
	if fixed != strings.Replace(e.buffers[part], "lenght", "length", 1) {
		t.Errorf("the fix gives %q", fixed)
	}
}

func TestAClosedDocumentIsForgotten(t *testing.T) {
	e := start(t, plainEditor)
	e.open(tool, strings.Replace(e.onDisk(tool), `@ORM\Column`, `@ORM\Column(lenght=1)`, 1))
	e.open(mappings, "# unsaved\n"+e.onDisk(mappings))
	if got := e.findings(tool); len(got) != 1 {
		t.Fatalf("the findings are at %q", got)
	}
	e.close(tool)
	e.close(mappings)
	e.await(func(params protocol.PublishDiagnosticsParams) bool {
		return params.URI == e.uri(tool) && len(params.Diagnostics) == 0
	})
	// A change that comes too late does not open it again.
	e.buffers[mappings] = "doctrine:"
	e.retype(mappings, "doctrine:", "doctrine: [")
	delete(e.buffers, mappings)
	e.open(part, e.onDisk(part))
	e.expectConversion(e.conversion(part), e.onDisk(part), e.onDisk(tool), e.onDisk(mappings))
}

func TestAFaultIsShownOnceForEachProject(t *testing.T) {
	e := start(t, plainEditor)
	for _, project := range []string{"a", "b", "sound"} {
		e.save(project+"/composer.lock", "{}")
	}
	e.save("a/annolint.toml", "oops")
	e.save("b/annolint.toml", "oops")
	names := []string{"a/One.php", "a/Two.php", "b/One.php", "sound/One.php"}
	for _, name := range names {
		e.open(name, "<?php\n")
	}
	expectShown := func(want int) {
		t.Helper()
		for _, name := range slices.Concat(names, names) {
			e.retype(name, "\n", " \n")
			e.findings(name)
			e.actionsAt(name, "\n")
			e.must(e.call("textDocument/hover", protocol.TextDocumentPositionParams{TextDocument: e.id(name)}, nil))
		}
		if len(e.shown) != want {
			t.Fatalf("%d messages are shown, want %d", len(e.shown), want)
		}
	}
	expectShown(2)
	e.close("a/One.php")
	e.close("a/Two.php")
	e.open("a/Two.php", "<?php\n")
	names = names[1:]
	expectShown(2)
	e.save("a/annolint.toml", "")
	expectShown(2)
	e.save("a/annolint.toml", "oops")
	expectShown(3)
}

func TestLifecycle(t *testing.T) {
	e := connect(t)
	expect := func(method string, want int64) {
		t.Helper()
		if err := e.call(method, json.RawMessage(`{"capabilities": {}}`), nil); codeOf(err) != want {
			t.Errorf("%s: got %v, want the code %d", method, err, want)
		}
	}
	e.open(part, e.onDisk(part))
	expect("textDocument/hover", -32002)
	expect("no/such", -32002)
	expect("shutdown", -32002)
	expect("initialize", 0)
	if actions := e.actionsAt(part, "/** @"); len(actions) > 0 {
		t.Error("a notification before the start was not dropped")
	}
	expect("initialize", -32600)
	expect("$/unknown", -32601)
	expect("workspace/executeCommand", -32602)
	expect("shutdown", 0)
	for _, method := range []string{"textDocument/hover", "initialize", "shutdown", "no/such"} {
		expect(method, -32600)
	}
}
