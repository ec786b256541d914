package sysml

import "strings"

// isStandard knows the packages of the KerML and SysML standard libraries, none of which holds a
// part, a step or a failure figure.
func isStandard(name string) bool {
	if strings.HasPrefix(name, "ISQ") {
		return true
	}
	switch name {
	case "Base", "Clocks", "ControlPerformances", "FeatureReferencingPerformances", "KerML", "Links", "Metaobjects",
		"Objects", "Observation", "Occurrences", "Performances", "SpatialFrames", "StatePerformances", "Transfers",
		"TransitionPerformances", "Triggers", "Collections", "ScalarValues", "VectorValues",
		"BaseFunctions", "BooleanFunctions", "CollectionFunctions", "ComplexFunctions", "ControlFunctions",
		"DataFunctions", "IntegerFunctions", "NaturalFunctions", "NumericalFunctions", "OccurrenceFunctions",
		"RationalFunctions", "RealFunctions", "ScalarFunctions", "SequenceFunctions", "StringFunctions",
		"TrigFunctions", "VectorFunctions",
		"Actions", "Allocations", "AnalysisCases", "Attributes", "Calculations", "Cases", "Connections", "Constraints",
		"Flows", "FlowConnections", "Interfaces", "Items", "Metadata", "Parts", "Ports", "Requirements",
		"StandardViewDefinitions", "States", "SysML", "UseCases", "VerificationCases", "Views",
		"AnalysisTooling", "SampledFunctions", "StateSpaceRepresentation", "TradeStudies", "CausationConnections",
		"CauseAndEffect", "ShapeItems", "SpatialItems", "ImageMetadata", "ModelingMetadata",
		"ParametersOfInterestMetadata", "RiskMetadata", "DerivationConnections", "RequirementDerivation",
		"MeasurementRefCalculations", "MeasurementReferences", "Quantities", "QuantityCalculations", "SI",
		"SIPrefixes", "TensorCalculations", "Time", "USCustomaryUnits", "VectorCalculations":
		return true
	}
	return false
}

// shapes is the one package whose names are common words, and so count only where it is imported.
const shapes = "ShapeItems"

// standardHome returns the package of a standard definition that parts, actions and states specialise, or nothing.
func standardHome(name string) string {
	switch name {
	case "Anything":
		return "Base"
	case "Object", "Occurrence", "Performance", "Item", "Part", "Clock", "Action", "UseCase", "Case", "AnalysisCase", "VerificationCase", "SpatialItem":
		return name + "s"
	case "CompoundSpatialItem":
		return "SpatialItems"
	case "StateAction":
		return "States"
	case "TradeStudy":
		return "TradeStudies"
	case "ContinuousStateSpaceDynamics", "DiscreteStateSpaceDynamics", "StateSpaceDynamics":
		return "StateSpaceRepresentation"
	case "Box", "Cuboid", "RectangularCuboid", "Cylinder", "CircularCylinder", "RightCircularCylinder", "Cone", "CircularCone",
		"RightCircularCone", "Sphere", "Ellipsoid", "Torus", "Toroid", "Pyramid", "Wedge", "Polyhedron", "Shell", "Disc", "Circle",
		"Ellipse", "Line", "Polygon", "Rectangle", "Triangle":
		return shapes
	}
	return ""
}

// isStandardFeature knows the usages that parts, actions and states inherit from those libraries.
func isStandardFeature(name string) bool {
	switch name {
	case "parts", "subparts", "items", "subitems", "componentItems", "componentParts", "subSpatialParts", "actions",
		"subactions", "performedActions", "ownedActions", "substates", "exhibitedStates", "ownedStates", "start", "done",
		"self", "this", "participant", "source", "target", "localClock", "causes", "effects",
		"shape", "envelopingShapes", "boundingShapes", "voids":
		return true
	}
	return false
}
