package uml

import "strings"

// isRhapsodyBuild knows the file of what Rhapsody calls a component: settings for generating code,
// which every export refers to and which say nothing of the system.
func isRhapsodyBuild(path string) bool { return strings.HasSuffix(path, ".cmpx.xmi") }
