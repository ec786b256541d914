package limit

// Limits on reading XML and XMI.
var (
	UnpackedBytes  = define("unpacked_bytes", 256<<20, "bytes unpacked from the zips of one model")
	ZipMembers     = define("zip_members", 100_000, "members of the zips of one model")
	XMIElements    = define("xmi_elements", 3_000_000, "elements in one XMI model")
	XMIAttributes  = define("xmi_attributes", 6_000_000, "attributes in one XMI model, other than ids, types and names")
	XMIDefinitions = define("xmi_definitions", 500_000, "classifiers, parts, behaviours, actors, use cases and hazards in one XMI model")
	XMISteps       = define("xmi_steps", 100_000_000, "steps to translate one XMI model, beyond an allowance for each element")
	XMLAttributes  = define("xml_attributes", 1000, "attributes of one XML element")
	Expansion      = define("xmi_expansion", 50_000, "nodes and edges in one diagram, with the diagrams that it calls expanded")
	ExpandedModel  = define("xmi_model_expansion", 1_000_000, "nodes and edges in all diagrams of one XMI model, with their calls expanded")
)
