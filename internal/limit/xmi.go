package limit

// Limits on reading XMI.
var (
	UnpackedBytes = define("unpacked_bytes", 256<<20, "bytes unpacked from one zip")
	XMIElements   = define("xmi_elements", 3_000_000, "elements in one XMI model")
	Expansion     = define("xmi_expansion", 20_000, "nodes in one diagram, with the diagrams that it calls expanded")
	ExpandedModel = define("xmi_model_expansion", 1_000_000, "nodes in all diagrams of one XMI model, with their calls expanded")
)
