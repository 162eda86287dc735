package serve

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strings"
	"sync"
	"unicode/utf8"
)

// sender writes the replies to the current request.
type sender struct {
	lock sync.Mutex
	out  *bufio.Writer
	id   json.RawMessage
	// partial is the start of a character that the next printed text will finish.
	partial []byte
}

func newSender(output io.Writer) *sender {
	const bufferBytes = 256 << 10
	return &sender{out: bufio.NewWriterSize(output, bufferBytes)}
}

// begin makes a request the current one.
func (s *sender) begin(id json.RawMessage) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.id, s.partial = id, nil
}

func (s *sender) send(r reply) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	r.ID, r.Bytes = s.id, r.data.bytes
	_, _ = s.out.Write(marshal(r)) // errors stick
	_ = s.out.WriteByte('\n')
	if err := r.data.writeTo(s.out); err != nil {
		return err
	}
	return s.out.Flush()
}

// printed sends what a script prints, in whole characters.
type printed struct{ *sender }

func (p printed) Write(text []byte) (int, error) {
	all := append(p.partial, text...)
	whole := len(all)
	for i := max(0, len(all)-utf8.UTFMax); i < whole; i++ {
		if !utf8.FullRune(all[i:]) {
			whole = i
		}
	}
	p.partial = bytes.Clone(all[whole:])
	if whole == 0 {
		return len(text), nil
	}
	return len(text), p.send(reply{Output: string(all[:whole])})
}

// warned sends warnings, of which the interpreter writes one at a time.
type warned struct{ *sender }

func (w warned) Write(text []byte) (int, error) {
	// The client knows that this is a warning.
	warning := strings.Replace(strings.TrimSpace(string(text)), "warning: ", "", 1)
	return len(text), w.send(reply{Warning: warning})
}

// marshal returns JSON on one line, in which < and > stand as they are.
func marshal[T reply | object | []json.RawMessage | string](x T) json.RawMessage {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(x) // these types cannot fail
	return bytes.TrimSpace(text.Bytes())
}
