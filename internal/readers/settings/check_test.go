package settings

import "testing"

func TestAnEditMustDoWhatItWasMadeFor(t *testing.T) {
	file := NewFile("a.yaml", "top:\n  old_annotation: 1\n  b: { c: 2 }\n  d: &d 3\n")
	top := file.Tree().Get("top")
	added, _ := file.Add(top, []string{"b", "e", "f"}, "true")
	renamed, _ := file.RenameKey(top.Entries[0], "annotation", "attribute")
	replaced, _ := file.Replace(top.Get("b", "c"), "two")
	appended, _ := file.Append(top, "g:", "\th: 4")
	const want = "top:\n  old_attribute: 1\n  b: { e: { f: true }, c: two }\n  d: &d 3\n\n  g:\n    h: 4\n"
	if got, ok := file.Apply([]Edit{renamed, added, replaced, appended}); got != want || !ok {
		t.Errorf("got %q and %t", got, ok)
	}
	if _, ok := file.Replace(top.Get("d"), "other"); ok {
		t.Error("a value with an anchor is replaced")
	}
	for text, edit := range map[string]Edit{
		" e: { f: false },": added, " e: { f: true }, x: 1,": added, " x: { f: true },": added, "": added,
		"other": renamed, "three": replaced, "[two]": replaced, "\ng:\n  h: 4": appended,
	} {
		edit.Text = text
		if got, ok := file.Apply([]Edit{edit}); ok {
			t.Errorf("%q passes the check", got)
		}
	}
}
