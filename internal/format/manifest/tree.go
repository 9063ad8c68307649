package manifest

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// node is a value of a YAML or JSON document. A scalar keeps its text as written, so that the field it lands
// in decides what 007, no or 06:00 mean.
type node struct {
	key      string // within a mapping
	text     string
	children []node
	line     int32
	kind     nodeKind
}

type nodeKind uint8

const (
	nullNode nodeKind = iota
	plainNode
	quotedNode
	listNode
	mappingNode
)

// get returns a mapping's field, or nil.
func (n *node) get(key string) *node {
	if n == nil || n.kind != mappingNode {
		return nil
	}
	for i := range n.children {
		if n.children[i].key == key {
			return &n.children[i]
		}
	}
	return nil
}

// first returns a list's first item, or nil.
func (n *node) first() *node {
	if !n.is(listNode) || len(n.children) == 0 {
		return nil
	}
	return &n.children[0]
}

func (n *node) is(kind nodeKind) bool { return n != nil && n.kind == kind }

func (n *node) isScalar() bool { return n.is(plainNode) || n.is(quotedNode) }

// scalar returns a scalar's text, and nothing for any other node.
func (n *node) scalar() string {
	if !n.isScalar() {
		return ""
	}
	return n.text
}

func (n *node) describe() string {
	switch n.kind {
	case nullNode:
		return "nothing"
	case listNode:
		return "a list"
	case mappingNode:
		return "a mapping"
	case quotedNode:
		return "the quoted text " + input.Quote(n.text)
	default:
		return input.Quote(n.text)
	}
}

func (n *node) errorf(format string, args ...any) error {
	return input.LineErrorf(int(n.line), format, args...)
}

var (
	manifestKey = regexp.MustCompile(`(?m)^[ \t]*["']?((?i:apiVersion)["']? *:|kind["']? *:|(?i:spec|instance|jobs|machines|clock)["']?:\s*([-{[#&]|\n +\pL\w*:))`)
	jsonStart   = regexp.MustCompile(`^(\{|\[\s*[\[{\]"\d])`)
)

// LooksStructured tells YAML and JSON from other text.
func LooksStructured(text string) bool {
	const headSize = 16 << 10
	text = strings.TrimSpace(withoutSlashComments(text))
	for strings.HasPrefix(text, "#") || strings.HasPrefix(text, "---\n") {
		_, text, _ = strings.Cut(text, "\n")
		text = strings.TrimSpace(text)
	}
	head := text[:min(len(text), headSize)]
	return jsonStart.MatchString(head) || strings.Contains(head, ":") && manifestKey.MatchString(head)
}

// withoutSlashComments empties the // lines that people put above JSON.
func withoutSlashComments(text string) string {
	lines := 0
	for ; strings.HasPrefix(text, "//"); lines++ {
		_, text, _ = strings.Cut(text, "\n")
	}
	return strings.Repeat("\n", lines) + text
}

// parseDocuments reads JSON with a fast parser, and all else as YAML, which also forgives a trailing comma.
func (r *reader) parseDocuments(text string) ([]node, error) {
	text = withoutSlashComments(text)
	start := strings.TrimSpace(text)
	if !strings.HasPrefix(start, "{") && !strings.HasPrefix(start, "[") {
		return r.parseYAML(text)
	}
	jsonErr := checkJSON(text)
	if jsonErr == nil {
		return r.parseJSON(text)
	}
	documents, err := r.parseYAML(text)
	if err != nil && strings.Contains(start[:min(len(start), 32)], `"`) {
		return nil, jsonErr
	}
	return documents, err
}

type skippedJSON struct{}

func (*skippedJSON) UnmarshalJSON([]byte) error { return nil }

// checkJSON accepts a series of JSON values.
func checkJSON(text string) error {
	decoder := json.NewDecoder(strings.NewReader(text))
	for {
		start := int(decoder.InputOffset())
		err := decoder.Decode(&skippedJSON{})
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			continue
		}
		// Only Unmarshal reports an exact offset.
		var syntax *json.SyntaxError
		if errors.Is(err, io.ErrUnexpectedEOF) || !errors.As(json.Unmarshal([]byte(text[start:]), &skippedJSON{}), &syntax) {
			return input.LineErrorf(1+strings.Count(strings.TrimRight(text, "\n"), "\n"), "the JSON ends too early: is the file truncated?")
		}
		return input.LineErrorf(1+strings.Count(text[:start+max(int(syntax.Offset)-1, 0)], "\n"), "%w", syntax)
	}
}

// jsonWalker builds nodes from JSON that is known to be valid. It is many times faster than json.Decoder's tokens.
type jsonWalker struct {
	*reader
	rest  string
	line  int32
	stack []node
}

func (r *reader) parseJSON(text string) ([]node, error) {
	w := jsonWalker{reader: r, rest: text, line: 1}
	var documents []node
	for w.skipSeparators(); w.rest != ""; w.skipSeparators() {
		document, err := w.value(0)
		if err != nil {
			return nil, err
		}
		documents = append(documents, document)
	}
	return documents, nil
}

func (w *jsonWalker) skipSeparators() {
	for ; w.rest != ""; w.rest = w.rest[1:] {
		switch w.rest[0] {
		case '\n':
			w.line++
		case ' ', '\t', '\r', ',', ':':
		default:
			return
		}
	}
}

func (w *jsonWalker) value(depth int) (node, error) {
	n := node{line: w.line}
	err := w.CountValues(1)
	switch first := w.rest[0]; {
	case err != nil:
	case first == '{' || first == '[':
		err = w.collection(&n, depth)
	case first == '"':
		n.kind = quotedNode
		n.text, err = w.quoted()
	default:
		end := strings.IndexAny(w.rest, ",]} \n\t\r[{\"")
		if end < 0 {
			end = len(w.rest)
		}
		if n.text, w.rest = w.rest[:end], w.rest[end:]; n.text != "null" {
			n.kind = plainNode
		}
	}
	return n, err
}

func (w *jsonWalker) collection(n *node, depth int) (err error) {
	if depth >= input.MaxNesting {
		return tooDeep(int(w.line))
	}
	n.kind = listNode
	if w.rest[0] == '{' {
		n.kind = mappingNode
	}
	w.rest = w.rest[1:]
	base := len(w.stack)
	for w.skipSeparators(); w.rest[0] != ']' && w.rest[0] != '}'; w.skipSeparators() {
		key := ""
		if n.kind == mappingNode {
			if key, err = w.quoted(); err != nil {
				return err
			}
			w.skipSeparators()
		}
		child, err := w.value(depth + 1)
		if err != nil {
			return err
		}
		child.key = key
		if w.stack = append(w.stack, child); len(w.stack) > max(w.Limits.Operations, input.MinValues) {
			return fmt.Errorf("%w: line %d is in a list of more items than the limit on operations", input.ErrTooLarge, w.line)
		}
	}
	w.rest = w.rest[1:]
	n.children, w.stack = slices.Clone(w.stack[base:]), w.stack[:base]
	return checkKeys(n)
}

func (w *jsonWalker) quoted() (string, error) {
	end, escaped := 1, false
	for ; w.rest[end] != '"'; end++ {
		if w.rest[end] == '\\' {
			end, escaped = end+1, true
		}
	}
	literal := w.rest[:end+1]
	w.rest = w.rest[end+1:]
	if !escaped {
		return literal[1:end], nil
	}
	var text string
	err := json.Unmarshal([]byte(literal), &text)
	return text, err
}

func tooDeep(line int) error {
	return fmt.Errorf("%w: line %d is nested more than %d deep", input.ErrTooLarge, line, input.MaxNesting)
}

// checkKeys refuses a mapping that has a key twice.
func checkKeys(n *node) error {
	if n.kind != mappingNode || len(n.children) < 2 {
		return nil
	}
	lines := map[string]int32{}
	for i := range n.children {
		child := &n.children[i]
		if line, seen := lines[child.key]; seen {
			return child.errorf("duplicate field %s, first given on line %d", input.Quote(child.key), line)
		}
		lines[child.key] = child.line
	}
	return nil
}
