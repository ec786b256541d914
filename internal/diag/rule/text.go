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
	SkippedSyntax = define(Rule{ID: "skipped-syntax", Level: Warning,
		Summary: "A SysML declaration that no analysis reads breaks the grammar",
		Doc:     "The mistake lies in a requirement, a constraint, a calculation or the like. The rest of the file is read."})
	UnresolvedName = define(Rule{ID: "unresolved-name", Level: Warning,
		Summary: "A SysML model imports or specialises something that no file under the root defines",
		Doc:     "The analyses that rest on it are not exact, and fail their gates. Add the file that defines it, or list its folder under `include_paths`."})
	UnreadNumber = define(Rule{ID: "unread-number", Level: Warning,
		Summary: "A drawing has what looks like failure data or a count, in a form or a place that is not read",
		Doc:     "Its value is in no result. Write it as the finding suggests, or give the number in a native file that includes the drawing."})
)

// AddLostPackage ends each finding about something that a package which is not found would define.
const AddLostPackage = "add its file, or list its folder under `include_paths`"
