package uml

import "strings"

// impliedKind is the metaclass of an element whose tag is enough to tell it.
func impliedKind(role string, parent *Element) string {
	switch role {
	case "ownedAttribute", "ownedEnd":
		return "Property"
	case "ownedPort":
		return "Port"
	case "ownedOperation":
		return "Operation"
	case "ownedUseCase":
		return "UseCase"
	case "ownedRule":
		return "Constraint"
	case "structuredNode":
		return "StructuredActivityNode"
	case "partition", "subpartition":
		return "ActivityPartition"
	case "connectionPoint":
		return "Pseudostate"
	case "connection":
		return "ConnectionPointReference"
	case "operand":
		return "InteractionOperand"
	case "handler":
		return "ExceptionHandler"
	case "region", "transition", "trigger", "lifeline", "message", "generalization", "include", "extend", "clause", "slot":
		return strings.ToUpper(role[:1]) + role[1:]
	}
	if parent.IsAction() || parent.IsStructured() {
		switch role {
		case "result", "output", "outputValue", "structuredNodeOutput", "loopVariable", "returnInformation":
			return "OutputPin"
		case "argument", "input", "inputValue", "structuredNodeInput", "loopVariableInput", "target", "object", "first",
			"second", "value", "insertAt", "removeAt", "request", "collection", "exception", "replyValue":
			return "InputPin"
		}
	}
	return ""
}

// IsAction reports whether the element is a step of an activity that does something.
func (e *Element) IsAction() bool {
	return e != nil && strings.HasSuffix(e.Kind, "Action") && e.Role != "signature"
}

// IsStructured reports whether the element is a node of an activity that holds others.
func (e *Element) IsStructured() bool {
	return e.Is("StructuredActivityNode", "LoopNode", "ConditionalNode", "SequenceNode", "ExpansionRegion")
}

// IsPin reports whether the element is an input or an output of an action.
func (e *Element) IsPin() bool { return e != nil && strings.HasSuffix(e.Kind, "Pin") }

// IsNode reports whether the element is a node of an activity, other than a pin.
func (e *Element) IsNode() bool {
	return e.IsAction() || e.IsStructured() || e.Is("InitialNode", "ActivityFinalNode", "FlowFinalNode", "FinalNode",
		"DecisionNode", "MergeNode", "ForkNode", "JoinNode", "ObjectNode", "CentralBufferNode", "DataStoreNode",
		"ActivityParameterNode", "ExpansionNode")
}

// IsEdge reports whether the element is an edge of an activity.
func (e *Element) IsEdge() bool { return e.Is("ControlFlow", "ObjectFlow", "ActivityEdge") }

// IsActivity reports whether the element is an activity. Some opaque behaviours hold nodes as well.
func (e *Element) IsActivity() bool {
	return e.Is("Activity") || e.Is("OpaqueBehavior") && (e.Child("node") != nil || e.Child("structuredNode") != nil)
}

// IsMachine reports whether the element is a state machine.
func (e *Element) IsMachine() bool { return e.Is("StateMachine", "ProtocolStateMachine") }

// IsVertex reports whether a transition can start or end at the element.
func (e *Element) IsVertex() bool {
	return e.Is("State", "FinalState", "Pseudostate", "ConnectionPointReference")
}

// IsTransition reports whether the element is a transition of a state machine.
func (e *Element) IsTransition() bool { return e.Is("Transition", "ProtocolTransition") }

// IsBlock reports whether the element is of a kind that systems are built from.
func (e *Element) IsBlock() bool {
	return e.Is("Class", "Component", "Node", "Device", "ExecutionEnvironment", "Artifact", "AssociationClass")
}

// IsDependency reports whether the element leads from clients to suppliers.
func (e *Element) IsDependency() bool {
	return e.Is("Dependency", "Abstraction", "Realization", "Usage", "ComponentRealization")
}

// IsValueType reports whether the element is a type of data, which cannot fail.
func (e *Element) IsValueType() bool {
	return e.Is("DataType", "PrimitiveType", "Enumeration", "Signal", "Stereotype") ||
		e.Has("ValueType", "ConstraintBlock", "InterfaceBlock", "FlowSpecification", "Requirement", "Viewpoint", "View",
			"Metaclass", "Unit", "QuantityKind", "enumeration", "dataType", "primitive", "Customization")
}

// Activity returns the activity that the element stands in, or nil.
func (e *Element) Activity() *Element {
	for e = e.Parent; e != nil && !e.IsActivity(); {
		e = e.Parent
	}
	return e
}

// Machine returns the state machine that the element stands in, or nil.
func (e *Element) Machine() *Element { return e.Inside("StateMachine", "ProtocolStateMachine") }
