//go:build !linux

package heap

// reserveHugePages has nothing to ask of other systems.
func reserveHugePages(int64) {}
