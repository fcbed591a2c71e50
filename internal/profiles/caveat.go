package profiles

// Caveat is a case in which the library makes something else of the attribute than of the annotation.
type Caveat struct {
	// With and Without name a key that the annotation has, and one that it lacks.
	With    string `toml:"with"`
	Without string `toml:"without"`
	// Lone names a key that has one string in place of a list.
	Lone string `toml:"lone"`
	// ArrayIn names a key whose array holds another array, and EmptyIn one whose array holds an empty one, or null.
	ArrayIn string `toml:"array-in"`
	EmptyIn string `toml:"empty-in"`
	// Coerced holds keys, of which one has a value that the attribute's parameter turns into that type or number.
	// It is a pointer, so that plugins can still compare two caveats with ==.
	Coerced *map[string]string `toml:"coerced"`
	// Exactly limits it to that class, without its subclasses.
	Exactly string `toml:"exactly"`
	// Leave says why it must stay, and Advice what to do then. With Note it converts, and a finding says so.
	Leave  string `toml:"leave"`
	Advice string `toml:"advice"`
	Note   string `toml:"note"`
}
