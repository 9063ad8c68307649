package manifest

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// inlineDepth is the depth of an operation in a manifest. Both writers give it one line.
const inlineDepth = 6

// WriteJSON writes a manifest as indented JSON with one operation a line.
func WriteJSON(w io.Writer, problem *v1alpha1.ScheduleProblem) error {
	data, err := json.Marshal(problem)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	depth, inString := 0, false
	newline := func(level int) {
		if depth <= inlineDepth {
			_, _ = out.WriteString("\n" + strings.Repeat("  ", level))
		}
	}
	for i := 0; i < len(data); i++ {
		c := data[i]
		if !inString && (c == '}' || c == ']') {
			newline(depth - 1)
			depth--
		}
		_ = out.WriteByte(c) // Flush reports the first error
		switch {
		case c == '"':
			inString = !inString
		case c == '\\':
			i++
			_ = out.WriteByte(data[i])
		case inString:
		case c == '{' || c == '[':
			depth++
			newline(depth)
		case c == ':' || c == ',' && depth > inlineDepth:
			_ = out.WriteByte(' ')
		case c == ',':
			newline(depth)
		}
	}
	_ = out.WriteByte('\n')
	return out.Flush()
}

// WriteYAML writes a manifest with one operation a line. The YAML libraries need gigabytes for a large shop.
func WriteYAML(w io.Writer, problem *v1alpha1.ScheduleProblem) error {
	data, err := json.Marshal(problem)
	if err != nil {
		return err
	}
	unlimited := reader{&input.Reading{Options: input.Options{Limits: input.Limits{Operations: math.MaxInt / input.ValuesPerOperation}}}}
	documents, err := unlimited.parseJSON(string(data))
	if err != nil {
		return err
	}
	root := &documents[0]
	if root.children[0].key == "kind" && root.children[1].key == "apiVersion" {
		root.children[0], root.children[1] = root.children[1], root.children[0]
	}
	out := yamlWriter{bufio.NewWriter(w)}
	out.block(root, 0, "")
	return out.Flush()
}

type yamlWriter struct{ *bufio.Writer }

func (w yamlWriter) write(parts ...string) {
	for _, part := range parts {
		_, _ = w.WriteString(part) // Flush reports the first error
	}
}

// block writes the children of n a line each. The first line's indent is written already.
func (w yamlWriter) block(n *node, depth int, indent string) {
	for i := range n.children {
		child := &n.children[i]
		if i > 0 {
			w.write(indent)
		}
		inline := len(child.children) == 0 || depth+1 >= inlineDepth
		switch {
		case n.kind == listNode:
			w.write("- ")
		case inline:
			w.write(yamlText(child.key), ": ")
		default:
			w.write(yamlText(child.key), ":\n", indent, "  ")
		}
		if inline {
			w.flow(child)
			w.write("\n")
		} else {
			w.block(child, depth+1, indent+"  ")
		}
	}
}

func (w yamlWriter) flow(n *node) {
	switch n.kind {
	case quotedNode:
		w.write(yamlText(n.text))
	case plainNode, nullNode:
		w.write(n.text)
	case listNode, mappingNode:
		opening, closing := "[", "]"
		if n.kind == mappingNode {
			opening, closing = "{", "}"
		}
		w.write(opening)
		for i := range n.children {
			if i > 0 {
				w.write(", ")
			}
			if n.kind == mappingNode {
				w.write(yamlText(n.children[i].key), ": ")
			}
			w.flow(&n.children[i])
		}
		w.write(closing)
	}
}

var plainYAML = regexp.MustCompile(`^\pL([\pL\d_./ -]*[\pL\d])?$`)

// yamlText quotes all that any version of YAML might take for something else, such as no or 06:00.
func yamlText(text string) string {
	if _, isBool := input.ParseBool(text); isBool || strings.EqualFold(text, "null") || !plainYAML.MatchString(text) {
		return strconv.Quote(text)
	}
	return text
}
