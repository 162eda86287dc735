// Package serve lets another program use an interpreter through two streams: it answers one JSON
// request a line. The Python module in repl/python is its client, and docs/serve.md defines the protocol.
package serve
