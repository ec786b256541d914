package sysml

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format/sysml/syntax"
)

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

// isStandardGeneral knows the elements of those libraries that parts, actions and states specialise.
func isStandardGeneral(ref *syntax.Reference) bool {
	return len(ref.Names) > 1 && isStandard(ref.Names[0]) || slices.Contains([]string{
		"Anything", "Object", "Occurrence", "Performance", "Item", "Part", "SpatialItem", "CompoundSpatialItem", "Clock",
		"Action", "StateAction", "UseCase", "Case", "AnalysisCase", "VerificationCase", "TradeStudy",
		"ContinuousStateSpaceDynamics", "DiscreteStateSpaceDynamics", "StateSpaceDynamics",
		"parts", "subparts", "items", "subitems", "componentItems", "componentParts", "subSpatialParts", "actions",
		"subactions", "performedActions", "ownedActions", "substates", "exhibitedStates", "ownedStates", "start", "done",
		"self", "this", "participant", "source", "target", "localClock", "causes", "effects",
	}, ref.Last())
}
