// Package openapi holds opt-in tests that compare what swagger-php, NelmioApiDocBundle and API Platform make of
// generated code before and after a migration. They run each release that ANNOLINT_SOURCES holds.
package openapi
