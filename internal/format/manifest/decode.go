package manifest

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// decoder fills API types from nodes by their JSON tags. Unlike the libraries' decoders it names both line and field,
// knows which fields are required, and lets a text field take any scalar as it was written.
type decoder struct {
	fields map[reflect.Type][]structField
}

type structField struct {
	name     string
	index    []int
	required bool
	// unless names a flag that, where it is set, makes a required field optional.
	unless string
}

// fieldError gathers its path on the way up, which costs nothing while all is well.
type fieldError struct {
	line  int32
	path  string
	cause string
}

func mismatch(n *node, want string) *fieldError {
	return &fieldError{line: n.line, cause: "expected " + want + ", found " + n.describe()}
}

func (e *fieldError) under(step string) *fieldError {
	e.path = step + e.path
	return e
}

// decodeInto fills target from n, which lies at path in a manifest.
func decodeInto[T any](target *T, n *node, path string) error {
	d := decoder{fields: map[reflect.Type][]structField{}}
	e := d.decode(n, reflect.ValueOf(target).Elem())
	if e == nil {
		return nil
	}
	if path = strings.TrimPrefix(path+e.path, "."); path != "" {
		path += ": "
	}
	return input.LineErrorf(int(e.line), "%s%s", path, e.cause)
}

func (d *decoder) decode(n *node, v reflect.Value) *fieldError {
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return d.decode(n, v.Elem())
	case reflect.Struct:
		return d.decodeStruct(n, v)
	case reflect.Slice:
		return d.decodeSlice(n, v)
	case reflect.Map:
		return d.decodeMap(n, v)
	case reflect.String:
		if !n.isScalar() {
			return mismatch(n, "text")
		}
		v.SetString(n.text)
	case reflect.Bool:
		value, ok := input.ParseBool(n.text)
		if !ok || n.kind != plainNode {
			return mismatch(n, "true or false")
		}
		v.SetBool(value)
	case reflect.Float32, reflect.Float64:
		value, ok := n.number()
		if !ok {
			return mismatch(n, "a number")
		}
		v.SetFloat(value)
	case reflect.Int, reflect.Int32, reflect.Int64:
		return decodeInt(n, v)
	default:
		return &fieldError{line: n.line, cause: "cannot be set in a file"}
	}
	return nil
}

func (n *node) number() (float64, bool) {
	value, ok := input.ParseNumber(n.text)
	return value, ok && n.kind == plainNode && !math.IsInf(value, 0)
}

func decodeInt(n *node, v reflect.Value) *fieldError {
	number, ok := n.number()
	if !ok || number != math.Trunc(number) {
		return mismatch(n, "a whole number")
	}
	value, err := strconv.ParseInt(n.text, 10, v.Type().Bits())
	if errors.Is(err, strconv.ErrSyntax) { // such as 1e3 or 4.0
		value, err = strconv.ParseInt(input.FormatNumber(number), 10, v.Type().Bits())
	}
	if err != nil {
		return &fieldError{line: n.line, cause: input.Quote(n.text) + " is too large"}
	}
	v.SetInt(value)
	return nil
}

func (d *decoder) decodeSlice(n *node, v reflect.Value) *fieldError {
	if v.Type().Elem().Kind() == reflect.Uint8 {
		data, err := base64.StdEncoding.DecodeString(n.text)
		if err != nil || !n.isScalar() {
			return mismatch(n, "base64")
		}
		v.SetBytes(data)
		return nil
	}
	if n.kind != listNode {
		return mismatch(n, "a list")
	}
	v.Set(reflect.MakeSlice(v.Type(), len(n.children), len(n.children)))
	for i := range n.children {
		if e := d.decode(&n.children[i], v.Index(i)); e != nil {
			return e.under(fmt.Sprintf("[%d]", i))
		}
	}
	return nil
}

func (d *decoder) decodeMap(n *node, v reflect.Value) *fieldError {
	if n.kind != mappingNode {
		return mismatch(n, "a mapping")
	}
	v.Set(reflect.MakeMapWithSize(v.Type(), len(n.children)))
	key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
	for i := range n.children {
		child := &n.children[i]
		value.SetZero()
		if e := d.decode(child, value); e != nil {
			return e.under("[" + strings.Trim(input.Quote(child.key), `"`) + "]")
		}
		key.SetString(child.key)
		v.SetMapIndex(key, value)
	}
	return nil
}

func (d *decoder) decodeStruct(n *node, v reflect.Value) *fieldError {
	if custom, ok := v.Addr().Interface().(json.Unmarshaler); ok {
		return decodeCustom(n, custom)
	}
	if n.kind != mappingNode {
		return mismatch(n, "a mapping")
	}
	fields := d.fieldsOf(v.Type())
	for i := range n.children {
		child := &n.children[i]
		at := slices.IndexFunc(fields, func(f structField) bool { return f.name == child.key })
		if at < 0 {
			return unknownField(child, fields)
		}
		if child.kind == nullNode && !fields[at].required {
			continue
		}
		if e := d.decode(child, v.FieldByIndex(fields[at].index)); e != nil {
			return e.under("." + child.key)
		}
	}
	for _, f := range fields {
		if f.required && n.get(f.name) == nil && !n.sets(f.unless) {
			return &fieldError{line: n.line, path: "." + f.name, cause: "required, but missing"}
		}
	}
	return nil
}

func (n *node) sets(flag string) bool {
	child := n.get(flag)
	if child == nil {
		return false
	}
	set, _ := input.ParseBool(child.text)
	return set
}

// decodeCustom fills the types that are structs in Go and scalars in a file.
func decodeCustom(n *node, target json.Unmarshaler) *fieldError {
	switch target := target.(type) {
	case *v1alpha1.Instant:
		if number, ok := n.number(); ok {
			target.Number = number
		} else if target.Date = n.scalar(); target.Date == "" {
			return mismatch(n, "a number or a date")
		}
	case *metav1.Duration:
		var err error
		if target.Duration, err = time.ParseDuration(n.scalar()); err != nil {
			return mismatch(n, "a time with a unit, such as 30s or 5m")
		}
	default:
		// A quantity's parser takes very long over a huge exponent.
		number, isNumber := input.ParseNumber(n.text)
		extreme := len(n.text) > 64 || isNumber && (math.IsInf(number, 0) || number == 0 && strings.ContainsAny(n.text, "eE"))
		if !n.isScalar() || extreme {
			return mismatch(n, "a single value of ordinary size")
		}
		if err := target.UnmarshalJSON([]byte(strconv.Quote(n.text))); err != nil {
			return &fieldError{line: n.line, cause: fmt.Sprintf("%s: %v", input.Quote(n.text), err)}
		}
	}
	return nil
}

func unknownField(n *node, fields []structField) *fieldError {
	names := map[string]bool{}
	for _, f := range fields {
		names[f.name] = true
	}
	known := strings.Join(slices.Sorted(maps.Keys(names)), ", ")
	return &fieldError{line: n.line, cause: "unknown field " + input.Quote(n.key) + "; the fields here are " + known}
}

// fieldsOf follows the API's convention that a field is required unless its tag lets it be omitted.
func (d *decoder) fieldsOf(t reflect.Type) []structField {
	fields, known := d.fields[t]
	if known {
		return fields
	}
	for i := range t.NumField() {
		f := t.Field(i)
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		switch {
		case name == "" && f.Anonymous:
			for _, inner := range d.fieldsOf(f.Type) {
				inner.index = append([]int{i}, inner.index...)
				fields = append(fields, inner)
			}
		case name != "" && name != "-":
			required := !strings.Contains(options, "omit")
			fields = append(fields, structField{name, f.Index, required, f.Tag.Get("requiredUnless")})
		}
	}
	d.fields[t] = fields
	return fields
}
