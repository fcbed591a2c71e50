// Package matrix holds tests only. They generate metadata from each catalogued class's signature, and
// ask the real library, at each version, whether lint's verdict is right and a migration keeps the meaning.
package matrix
