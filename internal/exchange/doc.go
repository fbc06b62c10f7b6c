// Package exchange groups the operations that move a club's data in and out: importer, export and feed. They read and
// write files through the packages under fileformat. The tests here use them together, through the running app.
package exchange
