package budget

// Exit is the way out of work that lies too deep to return an error at every level, as in go/parser.
// Work can run within several exits, and each stops only the panic of its own Take. The zero value is ready.
type Exit struct{ taken bool }

// Take abandons the work in the innermost Run of this exit. It does not return.
func (e *Exit) Take() {
	e.taken = true
	panic(e)
}

// Run calls work, and reports whether it ended without taking the exit.
func (e *Exit) Run(work func()) (finished bool) {
	defer func() {
		if !e.taken {
			return // any other panic goes on untouched, so that its stack still shows where it began
		}
		e.taken = false
		if cause := recover(); cause != nil && cause != any(e) {
			panic(cause)
		}
	}()
	work()
	return true
}

// String words the panic of an exit that is taken outside its Run.
func (e *Exit) String() string { return "work was abandoned at a limit" }
