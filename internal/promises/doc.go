// Package promises has only tests: that imports run one way, and that what was released keeps working.
package promises
