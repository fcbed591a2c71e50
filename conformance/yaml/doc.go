// Package yaml tests the reading and editing of YAML settings against Symfony's own parser.
package yaml
