package limit

// RepairTimes bounds the chain that gives a repairable component's chance of being failed.
var RepairTimes = define("repair_times", 100, "different repair times in one component")
