package format

// Links says how a file hangs together with others of its format that it does not name.
type Links struct {
	Defines []string // the names that other files can refer to
	Needs   []string // the names that it refers to and does not define

	// Unrelated marks a file that is no part of anyone's model, though it has the format's extension:
	// one of the language's own library, or one of another language.
	Unrelated bool
}
