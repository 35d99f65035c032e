/**
 * The properties that the build gives short names, because no minifier in a user's build may.
 * A name can be here only if the main entry never uses it for anything public, built in, or from another package.
 * The tests run on the built package, and so find a name that breaks that rule.
 */
export const internalNames = `
  accept addChild adopt announce assertWritable base borrowed child childOf children compare connected copy createRoot
  current declared deliver dirty disposed draft drop entering epoch failUnknown families findChild finish flag lastCopy loads outgoing readProperty renewing
  flushHost followUps forget getPart goesFirst handOver held holds host implementations indexed invoke isClean isSoleCopy
  isValue keep kept keyOf kind kindAt label leave leaving lending level load lookUp mapParts method
  methodProxies move mustLoad muted names node blanks declarations finder holdsBack twin onWrite options origin owner
  peek pending pins place postpone prepare present proxy readAt realign rebased recent recentName recognise
  redirect refilled refresh removePart renew renewedAt replaced retake rollBack root roots seen setPart
  settle source state steps store subscription surface synced takeFrom top topReference touch undo updates verdicts
  version watch watcher weak whole writeBack written
`
  .trim()
  .split(/\s+/);
