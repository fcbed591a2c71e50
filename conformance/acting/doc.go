// Package acting holds the evidence for what the built-in profiles convert. Each test has a library's own drivers,
// listeners or middlewares act on a sample, before and after a migration and without each class.
package acting
