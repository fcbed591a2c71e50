// Package ownclasses tests the conversion of a project's own annotation classes against Doctrine's real reader,
// on generated classes and uses. It has only tests.
package ownclasses
