package limit

// ModelWork bounds the methods together; see analysis.Run.Spend.
var ModelWork = define("model_work", 25_000_000, "steps to turn one model into trees, chains and tables")
