package format

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// node is a JSON value. It is read token by token, so that reading can be cancelled and metered.
type node struct {
	kind  nodeKind
	text  string
	items []node
	keys  []string // of an object, one for each item
}

type nodeKind string

const (
	nullKind    nodeKind = "null"
	booleanKind nodeKind = "true or false"
	numberKind  nodeKind = "a number"
	stringKind  nodeKind = "a string"
	arrayKind   nodeKind = "an array"
	objectKind  nodeKind = "an object"
)

// maxDepth allows for the deepest value, at two levels of JSON for each of its own.
const maxDepth = 1100

var errTooDeep = errors.New("it is nested deeper than the nesting limit")

// bytesPerToken is about the memory of a node, and of the value that is made from it.
const bytesPerToken = 200

// decoded takes UTF-8, and UTF-16 with a byte-order mark.
func decoded(content []byte) io.Reader {
	return transform.NewReader(bytes.NewReader(content), unicode.BOMOverride(encoding.UTF8Validator))
}

func parseJSON(m *budget.Meter, content []byte) (node, error) {
	decoder := json.NewDecoder(decoded(content))
	decoder.UseNumber()
	root, err := readNode(m, decoder, 0)
	if err == nil {
		if _, end := decoder.Token(); !errors.Is(end, io.EOF) {
			err = errors.New("more text follows the value")
		}
	}
	switch {
	case m.Stopped():
		return root, m.Err()
	case errors.Is(err, encoding.ErrInvalidUTF8):
		return root, errors.New("the JSON is in a legacy code page, which could change its strings: save it as UTF-8")
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return root, errors.New("the JSON ends too soon")
	case err != nil:
		return root, fmt.Errorf("this is not valid JSON, near byte %d: %w", decoder.InputOffset(), err)
	}
	return root, nil
}

func readNode(m *budget.Meter, decoder *json.Decoder, depth int) (node, error) {
	token, err := decoder.Token()
	if err != nil || !m.Reserve("this JSON file", bytesPerToken) {
		return node{}, errors.Join(err, m.Err())
	}
	switch token := token.(type) {
	case nil:
		return node{kind: nullKind}, nil
	case bool:
		return node{kind: booleanKind, text: fmt.Sprint(token)}, nil
	case json.Number:
		return node{kind: numberKind, text: string(token)}, nil
	case string:
		return node{kind: stringKind, text: token}, nil
	}
	if depth > maxDepth {
		return node{}, errTooDeep
	}
	n := node{kind: arrayKind}
	if token == json.Delim('{') {
		n.kind = objectKind
	}
	for decoder.More() {
		item, err := readNode(m, decoder, depth+1)
		if err != nil {
			return n, err
		}
		if n.kind == objectKind && len(n.keys) == len(n.items) {
			n.keys = append(n.keys, item.text)
		} else {
			n.items = append(n.items, item)
		}
	}
	_, err = decoder.Token()
	return n, err
}

// member returns null for a key that is absent.
func (n node) member(key string) node {
	for i, own := range n.keys {
		if own == key {
			return n.items[i]
		}
	}
	return node{kind: nullKind}
}
