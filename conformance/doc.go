// Package conformance holds the tests that judge annolint with real PHP, Doctrine and Symfony.
// They skip where those are not installed, unless ANNOLINT_NO_SKIP is set.
package conformance
