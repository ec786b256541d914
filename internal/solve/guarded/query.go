package guarded

// Measure is what a query computes.
type Measure uint8

// The measures, as PRISM writes them.
const (
	Next       Measure = iota // P [ X Right ]
	Until                     // P [ Left U Right ]
	Eventually                // P [ F Right ]
	Globally                  // P [ G Right ]
	WeakUntil                 // P [ Left W Right ]
	Release                   // P [ Left R Right ]
	LongRun                   // S [ Right ]

	RewardToReach // R [ F Right ]
	RewardUpTo    // R [ C<=To ], or the total R [ C ]
	RewardAt      // R [ I=To ]
	RewardLongRun // R [ S ]
	TimeToReach   // T [ F Right ]: the mean time, or the mean number of steps
)

// UsesRewards reports whether the measure needs a reward structure.
func (m Measure) UsesRewards() bool { return m >= RewardToReach && m <= RewardLongRun }

// Query is one P, S, R or T operator of CSL or PCTL.
type Query struct {
	Measure     Measure
	Left, Right *Expr

	// From and To bound the time, or the steps. Nil means no bound on that side.
	From, To             *Expr
	FromStrict, ToStrict bool

	// Rewards names the reward structure. Without a name, RewardsIndex counts from 1; nil is the first.
	Rewards      string
	RewardsIndex *Expr

	// Threshold is nil for `=?`. Otherwise the query is true where its value stands in Relation to it.
	Relation  Op
	Threshold *Expr
}

func (q *Query) parts() []**Expr {
	return []**Expr{&q.Left, &q.Right, &q.From, &q.To, &q.RewardsIndex, &q.Threshold}
}

// Ask returns a query as an expression.
func Ask(query Query) *Expr { return &Expr{Op: OpQuery, Query: &query} }

// ReachWithin returns P=? [ F<=time goal ].
func ReachWithin(goal, time *Expr) *Expr {
	return Ask(Query{Measure: Eventually, Right: goal, To: time})
}
