package argocd_test

import (
	"testing"

	lua "github.com/yuin/gopher-lua"
	"sigs.k8s.io/yaml"
)

func toLua(state *lua.LState, value any) lua.LValue {
	switch value := value.(type) {
	case string:
		return lua.LString(value)
	case float64:
		return lua.LNumber(value)
	case []any:
		table := state.NewTable()
		for _, item := range value {
			table.Append(toLua(state, item))
		}
		return table
	case map[string]any:
		table := state.NewTable()
		for key, item := range value {
			table.RawSetString(key, toLua(state, item))
		}
		return table
	}
	return lua.LNil
}

func TestHealth(t *testing.T) {
	const waiting = "Waiting for the operator to see the latest spec"
	for name, test := range map[string]struct{ status, health, message string }{
		"no status":     {`null`, "Progressing", waiting},
		"just created":  {`{observedGeneration: -1}`, "Progressing", waiting},
		"no conditions": {`{observedGeneration: 2}`, "Progressing", ""},
		"solved, then edited": {`{observedGeneration: 1, phase: Succeeded, conditions: [
			{type: Ready, status: "True", message: solved}]}`, "Progressing", waiting},
		"refused, then edited": {`{observedGeneration: 1, phase: Failed, conditions: [
			{type: Stalled, status: "True", message: bad}]}`, "Progressing", waiting},
		"solving": {`{observedGeneration: 2, phase: Running, conditions: [
			{type: Reconciling, status: "True"}, {type: Ready, status: "False", message: 1 of 4}]}`, "Progressing", "1 of 4"},
		"suspended": {`{observedGeneration: 2, phase: Suspended, conditions: [
			{type: Ready, status: "False", message: paused}]}`, "Suspended", "paused"},
		"solved": {`{observedGeneration: 2, phase: Succeeded, conditions: [
			{type: Stalled, status: "False"}, {type: Ready, status: "True", message: solved}]}`, "Healthy", "solved"},
		"refused": {`{observedGeneration: 2, phase: Failed, conditions: [
			{type: Ready, status: "False"}, {type: Stalled, status: "True", message: bad}]}`, "Degraded", "bad"},
		"result not written": {`{observedGeneration: 2, phase: Succeeded, conditions: [
			{type: Stalled, status: "True", message: taken}, {type: Ready, status: "False"}]}`, "Degraded", "taken"},
	} {
		t.Run(name, func(t *testing.T) {
			var problem any
			if err := yaml.Unmarshal([]byte("{metadata: {generation: 2}, status: "+test.status+"}"), &problem); err != nil {
				t.Fatal(err)
			}
			// Argo CD runs this same interpreter, and by default without the string library.
			state := lua.NewState(lua.Options{SkipOpenLibs: true})
			defer state.Close()
			lua.OpenBase(state)
			state.SetGlobal("obj", toLua(state, problem))
			if err := state.DoFile("health.lua"); err != nil {
				t.Fatal(err)
			}
			result := state.Get(-1)
			health, message := lua.LVAsString(state.GetField(result, "status")), lua.LVAsString(state.GetField(result, "message"))
			if health != test.health || message != test.message {
				t.Errorf("got %s %q, want %s %q", health, message, test.health, test.message)
			}
		})
	}
}
