// Package openapi holds tests that compare what swagger-php, NelmioApiDocBundle and API Platform make of generated
// code before and after a migration. They use the recorded answers of a few releases, or each in ANNOLINT_SOURCES.
package openapi
