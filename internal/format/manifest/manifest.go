// Package manifest reads and writes ScheduleProblem manifests in YAML and JSON, and reads other projects' JSON.
package manifest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	corev1 "k8s.io/api/core/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

const problemKind = input.ProblemKind

// reader adds this package's steps to a reading.
type reader struct{ *input.Reading }

// Read fills the reading's document from YAML or JSON.
func Read(reading *input.Reading, text string) error { return (&reader{reading}).readStructured(text) }

// serverMetadata is what the API server adds to an object, and what would stop it from being applied anew.
var serverMetadata = []string{
	"creationTimestamp", "deletionGracePeriodSeconds", "deletionTimestamp", "finalizers", "generation",
	"managedFields", "ownerReferences", "resourceVersion", "selfLink", "uid",
}

func (r *reader) readStructured(text string) error {
	documents, err := r.parseDocuments(text)
	if err != nil {
		return err
	}
	objects := unwrapLists(documents)
	if len(objects) == 0 {
		return errors.New("the file holds no document")
	}
	if instances := foreignInstances(objects); r.Format == input.JSON || r.Format == "" && len(instances) > 0 {
		return r.readForeignJSON(instances)
	}
	return r.readManifest(objects)
}

// unwrapLists replaces arrays, and the lists that kubectl prints, by their items.
func unwrapLists(documents []node) []node {
	var objects []node
	for i := range documents {
		document := &documents[i]
		if items := document.get("items"); items.is(listNode) && strings.HasSuffix(document.get("kind").scalar(), "List") {
			document = items
		}
		if document.kind == listNode {
			objects = append(objects, document.children...)
		} else {
			objects = append(objects, *document)
		}
	}
	return objects
}

// holdsShop reports whether an object has a field of a problem, of its spec or of its instance.
func holdsShop(object *node) bool {
	return slices.ContainsFunc([]string{"kind", "spec", "instance", "jobs", "text", "configMapKeyRef"},
		func(field string) bool { return object.get(field) != nil })
}

func (r *reader) readManifest(objects []node) error {
	r.Doc.Format = input.Manifest
	var problems []*node
	var names, others []string
	for i := range objects {
		object := &objects[i]
		name := object.get("metadata").get("name").scalar()
		switch kind := object.get("kind").scalar(); kind {
		case problemKind, "":
			if object.kind != mappingNode {
				return object.errorf("expected a %s, found %s; %s", problemKind, object.describe(), manifestLayout)
			}
			problems, names = append(problems, object), append(names, name)
		case "ConfigMap":
			var configMap corev1.ConfigMap
			if err := decodeInto(&configMap, withoutServerFields(object), ""); err != nil {
				return err
			}
			r.Doc.ConfigMaps = append(r.Doc.ConfigMaps, configMap)
		default:
			others = append(others, strings.TrimSpace(kind+" "+name))
		}
	}
	if len(problems) == 0 {
		kind := objects[0].get("kind")
		return kind.errorf("kind: expected %s, found %s", problemKind, kind.describe())
	}
	if len(problems) > 1 && !slices.ContainsFunc(problems, holdsShop) {
		return problems[0].errorf("the list is in no layout that is known: its records are neither shops nor operations " +
			"with a job, a machine and a duration")
	}
	if len(others) > 0 {
		r.Notef("documents not used: %s", input.List(others))
	}
	chosen, err := r.Choose(names)
	if err != nil {
		return err
	}
	if err := r.decodeProblem(problems[chosen]); err != nil {
		return err
	}
	for i := range r.Shop().Jobs {
		if err := r.CountOperations(len(r.Shop().Jobs[i].Operations)); err != nil {
			return err
		}
	}
	return nil
}

const manifestLayout = `the smallest layout is {"jobs": [{"name": "frame", "operations": [{"durations": {"saw": 4, "mill": 6}}]}]}`

// decodeProblem takes a whole manifest, its spec alone or its instance alone.
func (r *reader) decodeProblem(n *node) error {
	problem := &r.Doc.Problem
	var err error
	switch {
	case n.get("kind") != nil || n.get("apiVersion") != nil || n.get("spec") != nil:
		if version, want := n.get("apiVersion"), v1alpha1.GroupVersion.String(); version != nil && version.scalar() != want {
			return version.errorf("apiVersion: expected %s, found %s", want, version.describe())
		}
		err = decodeInto(problem, withoutServerFields(n), "")
		delete(problem.Annotations, corev1.LastAppliedConfigAnnotation)
		return err
	case n.get("instance") != nil:
		err = decodeInto(&problem.Spec, n, "")
	default:
		err = decodeInto(&problem.Spec.Instance, n, "")
	}
	if err != nil {
		return fmt.Errorf("%w; %s", err, manifestLayout)
	}
	return nil
}

func withoutServerFields(object *node) *node {
	object = without(object, "status")
	if metadata := object.get("metadata"); metadata != nil {
		*metadata = *without(metadata, serverMetadata...)
	}
	return object
}

// without copies n, whose children an alias may share.
func without(n *node, keys ...string) *node {
	trimmed := *n
	trimmed.children = slices.DeleteFunc(slices.Clone(n.children), func(child node) bool { return slices.Contains(keys, child.key) })
	return &trimmed
}

// ReadMapping reads a mapping in YAML or JSON.
func ReadMapping(text string) (*v1alpha1.Mapping, error) {
	reading, _ := input.NewReading(input.Options{})
	documents, err := (&reader{reading}).parseDocuments(text)
	mapping := &v1alpha1.Mapping{}
	if err != nil || len(documents) == 0 {
		return mapping, err
	}
	return mapping, decodeInto(mapping, &documents[0], "")
}
