// Package bothreader holds the PHP class that gives code written for Doctrine's Reader the attributes too.
package bothreader

import (
	_ "embed"
	"strings"
)

//go:embed reader.php
var source string

// Name is the class's short name, and Namespace the one that it has unless another is asked for.
const (
	Name      = "AttributeAndAnnotationReader"
	Namespace = `App\Metadata`
)

// Source returns the class's file.
func Source(namespace string) string { return strings.Replace(source, Namespace, namespace, 1) }
