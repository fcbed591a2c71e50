package discover

import "path/filepath"

// IgnoresLock reports whether git ignores the composer.lock of the project at a directory, and not its composer.json.
// Where it ignores both, the project only lies inside another repository, which says nothing about it.
func IgnoresLock(root string) bool {
	finder := Finder{Root: root}
	lock := filepath.Join(root, "composer.lock")
	rules := finder.rulesAbove(lock)
	return rules.ignores(lock, false) && !rules.ignores(filepath.Join(root, "composer.json"), false)
}
