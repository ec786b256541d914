package rule

// Rules about UML and SysML models in XMI.
var (
	UnsupportedXMI = define(Rule{ID: "unsupported-xmi", Level: Error, Fixed: true,
		Summary: "An XMI file holds no UML 2 model",
		Doc:     "UML 1.x, profiles and the XMI of other metamodels are not read. Export the model as UML 2.x in XMI 2.1 or later."})
	DeadReference = define(Rule{ID: "dead-reference", Level: Error, Fixed: true,
		Summary: "An element refers to an id that no element has",
		Doc:     "A merge leaves this when one side deletes what the other side starts to use. Restore the element, or remove the reference, in the modelling tool."})
	RepeatedID = define(Rule{ID: "repeated-id", Level: Error, Fixed: true,
		Summary: "Two different elements have the same id",
		Doc:     "A merge leaves this when it keeps both versions of a changed element. Delete the one that is out of date."})
	TwoOwners = define(Rule{ID: "two-owners", Level: Error, Fixed: true,
		Summary: "A part stands in two wholes",
		Doc:     "A merge leaves this when both sides move the same part. Delete it from one of them."})
	DrawingAssumption = define(Rule{ID: "drawing-assumption", Level: Notice,
		Summary: "A drawing can be read in more than one way",
		Doc:     "The finding says which reading was taken. Say it in the drawing, or in the file that includes it, if another was meant."})
)
