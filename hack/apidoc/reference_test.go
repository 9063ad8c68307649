package main

import (
	"strings"
	"testing"

	apiextensionsv1 "k8s.io/apiextensions-apiserver/pkg/apis/apiextensions/v1"
	"sigs.k8s.io/yaml"
)

const oven = `
spec:
  group: example.com
  names: {kind: Oven}
  versions:
    - name: v1
      schema:
        openAPIV3Schema:
          required: [trays]
          properties:
            kind: {type: string}
            trays:
              description: "Top | bottom,\nin order."
              maxItems: 1000000
              items:
                x-kubernetes-validations: [{rule: "true", message: heat needs a mode}]
                properties:
                  heat: {type: number, minimum: 0, exclusiveMinimum: true, maximum: 2.5}
                  mode: {type: string, enum: [fan, grill], default: fan}
`

func TestReference(t *testing.T) {
	crds := make([]apiextensionsv1.CustomResourceDefinition, 1)
	if err := yaml.Unmarshal([]byte(oven), &crds[0]); err != nil {
		t.Fatal(err)
	}
	page := reference(crds)
	for _, want := range []string{
		"`apiVersion: example.com/v1`",
		"|---|\n| `trays` | list of [object](#oventrays) | Top \\| bottom, in order. **Required.** Items: at most 1000000. |",
		"### Oven.trays",
		"| `heat` | number | Range: above 0, at most 2.5. |",
		"| `mode` | string | Values: `fan`, `grill`. Default: `fan`. |",
		"- heat needs a mode",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("missing %q in:\n%s", want, page)
		}
	}
}
