// Package tags compares what test runners, Drupal and Symfony's container make of code before and after a migration.
// Its tests replay recorded answers, or run the releases under ANNOLINT_SOURCES.
package tags
