package versions

// Lacks reports whether the package is certainly not installed: the application has locked its packages, and
// nothing names this one. Below a composer.json of their own, files may run with other packages than those.
func (t *Table) Lacks(pkg string) bool {
	isKnown := t.composer.IsApplication() && len(t.composer.Packages) > 0 && t.inner == nil
	return isKnown && !t.Has(pkg) && !t.configuredVersion(pkg).Known()
}
