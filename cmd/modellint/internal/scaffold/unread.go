package scaffold

import (
	"path"
	"strings"
)

// unreadFile is a model in a format that modellint does not read.
type unreadFile struct{ path, format string }

// unreadFormat returns the name of the modelling tool or language that a file's extension stands for, or nothing.
func unreadFormat(file string) string {
	name := strings.ToLower(file)
	if strings.Contains(path.Base(name), ".drawio") { // also x.drawio.svg
		return "draw.io"
	}
	return unreadFormats[path.Ext(name)]
}

var unreadFormats = map[string]string{
	".aadl": "AADL", ".aaxl2": "AADL",
	".alt":       "AltaRica",
	".archimate": "ArchiMate",
	".arxml":     "AUTOSAR",
	".asta":      "Astah",
	".capella":   "Capella", ".capellafragment": "Capella", ".melodymodeller": "Capella", ".melodyfragment": "Capella",
	".dft": "Galileo",
	".eap": "Enterprise Architect", ".eapx": "Enterprise Architect", ".feap": "Enterprise Architect",
	".qea": "Enterprise Architect", ".qeax": "Enterprise Architect",
	".gaphor": "Gaphor",
	".jani":   "JANI",
	".kerml":  "KerML",
	".mdj":    "StarUML",
	".mmd":    "Mermaid", ".mermaid": "Mermaid",
	".rpy": "Rhapsody", ".rpyx": "Rhapsody", ".sbs": "Rhapsody", ".sbsx": "Rhapsody",
	".scxml": "SCXML",
	".sct":   "itemis CREATE", ".ysc": "itemis CREATE",
	".slx": "Simulink", ".mdl": "Simulink",
	".vpp":   "Visual Paradigm",
	".zargo": "ArgoUML",
}
