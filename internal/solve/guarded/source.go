package guarded

// Source gives an analysis's program, and the properties that repeat its values.
type Source = func() (*Program, []Property)
