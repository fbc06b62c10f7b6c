// Package exchange groups what moves data in and out. The file formats are in ical, sheet and textfile, which need no
// database; importer, export, feed and timetable are the operations. The tests here use them all through the running app.
package exchange
