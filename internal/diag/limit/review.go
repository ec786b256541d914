package limit

// DetailedAnalyses bounds the size of the HTML page, and the work that goes into it.
var DetailedAnalyses = define("detailed_analyses", 100, "analyses of one model that the HTML page shows in depth")
