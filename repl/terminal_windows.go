package repl

// marksPastes is false because readline reads the console's key events, which have no marks.
const marksPastes = false

func readTypedAhead() []byte { return nil }

func stopJob() {}
