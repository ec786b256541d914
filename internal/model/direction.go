package model

// Direction is a set of the ways in which a number can move.
type Direction uint8

// The directions.
const (
	Neither Direction = 0
	Up      Direction = 1
	Down    Direction = 2
)

// Sign is +1 for Up alone, -1 for Down alone, and otherwise 0.
func (d Direction) Sign() int { return int(d&Up) - int(d&Down)/int(Down) }
