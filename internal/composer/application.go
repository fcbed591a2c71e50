package composer

import "path/filepath"

// IsApplication reports whether the project runs what it has locked. Any other is a
// library, which runs on whatever its users install.
func (c *Project) IsApplication() bool {
	hasApplicationsType := c.manifest.kind == "" || c.manifest.kind == "project"
	return c.hasLock && !c.isLockLocal && hasApplicationsType
}

// WithLocalLock returns the project as one whose lock file git ignores. That file still says what is installed here,
// but a fresh clone lacks it, and installs anything that composer.json allows.
func (c *Project) WithLocalLock() *Project {
	changed := *c
	changed.isLockLocal = true
	return &changed
}

// HasLocalLock reports whether the project is a library only because git ignores its lock file.
func (c *Project) HasLocalLock() bool { return c.isLockLocal }

// lockIn reads the lock file, unless "lock": false tells Composer to pass over it.
func (m *manifestJSON) lockIn(root string) (packages []Package, hasLock bool, err error) {
	if m.Config.Lock != nil && !*m.Config.Lock {
		return nil, false, nil
	}
	return readLock(filepath.Join(root, "composer.lock"))
}
