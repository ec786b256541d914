package limit

// Limits on building and solving Markov chains.
var (
	ChainStates      = define("chain_states", 3_000_000, "states in one Markov chain")
	ChainTransitions = define("chain_transitions", 60_000_000, "transitions in one Markov chain")
	ChainBytes       = define("chain_bytes", 128<<20, "bytes that the variables take in all states of one Markov chain")
	ExpressionWork   = define("expression_work", 300, "million operators, beyond 250 a state, to build one Markov chain or to test its states")
	ChainWork        = define("chain_work", 100_000, "million arithmetic steps for one figure of a Markov chain")
	PRISMBytes       = define("prism_bytes", 16<<20, "bytes of PRISM files in one model")
	PRISMTokens      = define("prism_tokens", 1_500_000, "words and signs of PRISM files in one model")
	ExpressionSize   = define("expression_size", 1_000_000, "operators in one expression, with its formulas written out")
)
