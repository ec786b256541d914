package rule

// Rules about models in PlantUML and SysML v2.
var (
	UnfetchedLibrary = define(Rule{ID: "unfetched-library", Level: Notice,
		Summary: "A diagram includes a file of PlantUML's standard library",
		Doc:     "The library holds macros and sprites, and is never fetched. Each line that uses one of its macros is reported as `untranslated`."})
	UnfetchedInclude = define(Rule{ID: "unfetched-include", Level: Warning,
		Summary: "A diagram begins by including a URL",
		Doc:     "Nothing is fetched, and the file is taken to hold only styles. If it draws anything, keep a copy in the repository and include that."})
	SkippedDiagram = define(Rule{ID: "skipped-diagram", Level: Notice,
		Summary: "A diagram is of a kind that holds no system model",
		Doc:     "Timing diagrams, mind maps, Gantt charts and the like are passed over. The other diagrams of the file are read."})
	UnresolvedName = define(Rule{ID: "unresolved-name", Level: Warning,
		Summary: "A SysML model imports or specialises something that no file under the root defines",
		Doc:     "Whatever parts, steps or numbers it would add are missing from the results. Add the file that defines it; make this an error to require that."})
	UnreadNumber = define(Rule{ID: "unread-number", Level: Warning,
		Summary: "An attribute looks like failure data, but its name is not one that is read",
		Doc:     "Its value is in no result. Rename it as the finding suggests, or give the number in a native file that includes the drawing."})
)
