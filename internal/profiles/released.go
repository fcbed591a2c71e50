package profiles

// releasedKeys are class keys of earlier releases, each of which is now part of another key.
// Users' profiles have them, so they keep their meaning.
type releasedKeys struct {
	OldLeaveSubclasses string     `toml:"leave-subclasses"`
	OldLeaveWith       *LeaveWith `toml:"leave-with"`
	OldReadOnClass     string     `toml:"read-on-class"`
	OldReadOnMember    string     `toml:"read-on-member"`
	OldMergeWith       string     `toml:"merge-with"`
	OldChildrenFrom    string     `toml:"children-from"`
	OldRest            string     `toml:"rest"`
	OldWrapper         bool       `toml:"wrapper"`
	OldDropEmpty       bool       `toml:"drop-empty"`
}

func (k releasedKeys) addTo(rules *ClassRules) {
	rules.overlay(&ClassRules{
		LeaveSubclasses: k.OldLeaveSubclasses,
		LeaveWith:       k.OldLeaveWith,
		ReadOnClass:     k.OldReadOnClass,
		ReadOnMember:    k.OldReadOnMember,
		MergeWith:       k.OldMergeWith,
		ChildrenFrom:    k.OldChildrenFrom,
		Rest:            k.OldRest,
		Wrapper:         k.OldWrapper,
		DropEmpty:       k.OldDropEmpty,
	})
}

// releasedProseKeys returns what "reads-prose = true" stands for.
func releasedProseKeys(on bool) []string {
	if !on {
		return nil
	}
	return []string{"description", "summary"}
}

// releasedAnnotationClass is where the way back looks for an entry "*" that has no "annotation".
const releasedAnnotationClass = `..\Annotation\*`
