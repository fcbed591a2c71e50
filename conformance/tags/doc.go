// Package tags compares what PHPUnit, Drupal and Symfony's container make of code before and after a migration.
// Its tests run the releases under ANNOLINT_SOURCES, and skip without them.
package tags
