package faulttree

// Source gives the top of an analysis's tree, or nil if that could not be built.
type Source = func() Node
