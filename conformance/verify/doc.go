// Package verify tests annolint verify on real kernels, entity managers and PHPUnit. It holds only tests.
package verify
