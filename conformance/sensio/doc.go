// Package sensio tests the move from SensioFrameworkExtraBundle to Symfony's own attributes. It has only tests.
package sensio
