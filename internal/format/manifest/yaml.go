package manifest

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// yamlConverter turns the library's nodes into ours. An alias shares its anchor's nodes but counts in full
// against the limits, so a bomb of aliases is refused without being expanded.
type yamlConverter struct {
	*reader
	anchors map[*yaml.Node]anchor
	bytes   int64
}

type anchor struct {
	node   node
	values int
	bytes  int64
}

func (r *reader) parseYAML(text string) ([]node, error) {
	if most := r.Limits.Bytes / bytesPerYAMLNode; estimateNodes(text) > max(most, input.MinValues) {
		return nil, fmt.Errorf("%w: the limit for YAML is %d keys and values; JSON may hold more", input.ErrTooLarge, max(most, input.MinValues))
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	converter := yamlConverter{reader: r, anchors: map[*yaml.Node]anchor{}}
	var documents []node
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, yamlError(err, text)
		}
		for _, content := range document.Content {
			n, err := converter.convert(content, 0)
			if err != nil {
				return nil, err
			}
			if n.kind != nullNode {
				documents = append(documents, n)
			}
		}
	}
}

// bytesPerYAMLNode prices a node against Limits.Bytes. The library builds a whole document, at a high cost
// in memory, before we can count anything, so YAML is judged by its punctuation beforehand.
const bytesPerYAMLNode = 32

func estimateNodes(text string) int64 {
	occurrences := func(marks ...string) (n int) {
		for _, mark := range marks {
			n += strings.Count(text, mark)
		}
		return n
	}
	return int64(2*max(occurrences(","), occurrences(":", "?")) + occurrences("[", "- ", "-\n", "-\t"))
}

func yamlError(err error, text string) error {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	const longest = 200
	message = strings.ToValidUTF8(message[:min(len(message), longest)], "")
	if before, _, found := strings.Cut(text, "\n\t"); found {
		return input.LineErrorf(2+strings.Count(before, "\n"), "YAML must be indented with spaces, not tabs (%s)", message)
	}
	if before, _, found := strings.Cut(text, ":\u00a0"); found {
		return input.LineErrorf(1+strings.Count(before, "\n"), "a no-break space follows the colon: type a plain space (%s)", message)
	}
	return errors.New("invalid YAML: " + message)
}

func (c *yamlConverter) convert(source *yaml.Node, depth int) (node, error) {
	if source.Kind == yaml.AliasNode {
		target, complete := c.anchors[source.Alias]
		if !complete {
			return node{}, input.LineErrorf(source.Line, "the alias %s refers to itself or to a key", input.Quote(source.Value))
		}
		return target.node, c.count(target.values, target.bytes)
	}
	if depth >= input.MaxNesting {
		return node{}, tooDeep(source.Line)
	}
	values, bytes := c.Values(), c.bytes
	n := node{line: int32(source.Line), text: source.Value}
	err := c.count(1, int64(len(source.Value)))
	switch {
	case err != nil:
	case source.Kind == yaml.MappingNode:
		err = c.mapping(&n, source, depth)
	case source.Kind == yaml.SequenceNode:
		n.kind, n.children = listNode, make([]node, len(source.Content))
		for i := 0; i < len(n.children) && err == nil; i++ {
			n.children[i], err = c.convert(source.Content[i], depth+1)
		}
	case source.Tag == "!!null":
	case source.Style == 0:
		n.kind = plainNode
	default:
		n.kind = quotedNode
	}
	if source.Anchor != "" {
		c.anchors[source] = anchor{n, c.Values() - values, c.bytes - bytes}
	}
	return n, err
}

func (c *yamlConverter) count(values int, bytes int64) error {
	if c.bytes += bytes; c.bytes > c.Limits.Bytes {
		return c.Limits.TooManyBytes()
	}
	return c.CountValues(values)
}

func (c *yamlConverter) mapping(n *node, source *yaml.Node, depth int) error {
	n.kind, n.children = mappingNode, make([]node, 0, len(source.Content)/2)
	var merged []node
	for i := 0; i+1 < len(source.Content); i += 2 {
		key := source.Content[i]
		child, err := c.convert(source.Content[i+1], depth+1)
		if err != nil {
			return err
		}
		child.line = int32(key.Line)
		if key.Kind == yaml.AliasNode {
			key = key.Alias
		}
		switch {
		case key.Kind != yaml.ScalarNode:
			return child.errorf("a field's name must be text")
		case key.Tag == "!!merge" && child.kind == listNode:
			merged = append(merged, child.children...)
		case key.Tag == "!!merge":
			merged = append(merged, child)
		default:
			child.key = key.Value
			c.bytes += int64(len(key.Value))
			n.children = append(n.children, child)
		}
	}
	if err := checkKeys(n); err != nil || merged == nil {
		return err
	}
	return merge(n, merged)
}

// merge adds the fields that "<<" brings and n lacks.
func merge(n *node, sources []node) error {
	present := map[string]bool{}
	for _, child := range n.children {
		present[child.key] = true
	}
	for _, source := range sources {
		if source.kind != mappingNode {
			return source.errorf("<< needs a mapping, not %s", source.describe())
		}
		for _, child := range source.children {
			if !present[child.key] {
				present[child.key] = true
				n.children = append(n.children, child)
			}
		}
	}
	return nil
}
