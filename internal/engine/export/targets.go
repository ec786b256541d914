package export

// targets is the registry of what `modellint export --to` can write.
func targets() []Target {
	return []Target{
		// one line for each target
		worksheet,
		prismModel,
		prismProperties,
		openPSA,
		pictureAsSVG,
		pictureAsDOT,
		pictureAsMermaid,
		sequenceAsXMI,
	}
}
