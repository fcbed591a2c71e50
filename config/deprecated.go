package config

import (
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/semver"
)

// Composer is what a project's composer.json and composer.lock say.
//
// Deprecated: a rule has the project's as pass.Index.Composer, and need not name the type.
type Composer = composer.Project

// Autoload maps namespace prefixes to directories.
//
// Deprecated: pass.Index.Decl finds the source of a class.
type Autoload = composer.Autoload

// Package is one locked dependency.
//
// Deprecated: pass.Index.VersionOf gives the version of a package.
type Package = composer.Package

// Requirement is a Composer version constraint.
//
// Deprecated: pass.Index.VersionOf gives the version of a package.
type Requirement = semver.Requirement

// LoadComposer reads the Composer files in an absolute directory.
//
// Deprecated: a rule has the project's as pass.Index.Composer.
func LoadComposer(root string) (*Composer, error) { return composer.Load(root) }

// ParseVersion reads "8.2", "v5.4.44", "2.15.x-dev" and their like.
//
// Deprecated: write a literal such as Version{8, 2}, or use Version.UnmarshalText.
func ParseVersion(text string) (Version, bool) { return semver.Parse(text) }

// ParseRequirement reads constraints such as "^5.4 || ~6.1.0".
//
// Deprecated: pass.Index.VersionOf gives the version of a package.
func ParseRequirement(text string) Requirement { return semver.ParseRequirement(text) }
