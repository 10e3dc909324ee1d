// @ts-check

/**
 * The properties whose names the build shortens, because a user's minifier cannot. A name is worth a
 * place if the bundle of `glob` has it. short_names_test.ts checks that nobody else can meet it.
 */
// deno-fmt-ignore
export const SHORT_NAMES = [
  "accepts", "allowance", "ancestors", "anchor", "base", "belongTo", "bulk", "byFirst", "byLast",
  "caller", "capacity", "ceilings", "child", "claimed", "closeFailures", "closesAtOnce", "closing",
  "common", "comparesEntries", "copies", "cores", "count", "crossesDevices", "cwdNames", "death",
  "deleted", "descriptorOf", "dialect", "directoryRank", "drop", "dropEntries", "encodingFor",
  "endsInSlash", "errors", "even", "excludesFile", "findIn", "findRuleFile", "findings", "first",
  "folds", "follows", "followsLinks", "getrlimit", "giveUpClaim", "givesDescriptors", "guess",
  "guide", "hasDescriptor", "hasIgnore", "hasInodes", "hasMore", "hasReplacements",
  "hasRepository", "hasRules", "hasUpper", "held", "helpers", "hidesFailures", "hop",
  "ignoresCase", "isAbandoned", "isAlive", "isAnchored", "isAnyReady", "isAnyRunning",
  "isAnyStarved", "isBlocked", "isBusy", "isEmpty", "isFirst", "isFirstPage", "isFull", "isGlob",
  "isHeld", "isInCwd", "isInDoubt", "isLink", "isMade", "isMatch", "isNamed", "isNegated",
  "isOver", "isPath", "isRead", "isReal", "isRelative", "isRequested", "isSerial", "isSlow",
  "isSorted", "isStarting", "isText", "isThere", "isWaiting", "isWanted", "isWhole", "item",
  "jobSize", "jobs", "keepSorted", "keepsOne", "kept", "kernel", "kernelText", "key", "lacksTypes",
  "laterPages", "leadsOn", "lineage", "lines", "listing", "lists", "literalLengths", "literals",
  "locate", "longs", "lookUps", "looksAhead", "loops", "mayBePruned", "mayBeText", "mayBeWhole",
  "mayFail", "mayLoop", "mayRefuse", "missesAny", "mostJobs", "movingJobs", "needsCwd",
  "needsHandle", "needsOpen", "nodeFlags", "nodes", "noteShortage", "odd", "ofText", "offset",
  "onDone", "onGap", "onRuleFile", "openedBy", "opensChildren", "others", "output", "overflow",
  "overlaps", "ownAllowance", "ownStats", "page", "parent", "part", "pathOf", "pathToOpen",
  "pathsPassed", "pending", "pieces", "pins", "pool", "position", "prefix", "prioritize",
  "progress", "queue", "reader", "readsAhead", "readsFiles", "refusal", "regular",
  "relativePrefix", "remainder", "reserved", "resume", "returned", "rules", "scan", "scanOf",
  "scanSettings", "scope", "seen", "segments", "settings", "showsDirectories", "sleepersToWake",
  "slot", "spelled", "spent", "stalls", "startCost", "startOf", "startedAt", "startsAtCwd",
  "stateOf", "statsIn", "storedNames", "succeed", "takeBack", "takeFailure", "takeSorted",
  "takesStartsAsTyped", "tasks", "thread", "tkill", "told", "tooMany", "unfinished", "unopened",
  "unpack", "unsorted", "waitedMs", "waiting", "weaker", "weight", "wild", "words", "writeRow",
  "yieldsMost",
];
