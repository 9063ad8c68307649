-- Argo CD health check for jobshop.dev/ScheduleProblem. docs/gitops.md says how to install it.
-- It uses no library, so it needs no `useOpenLibs`.

---@class Condition
---@field type string
---@field status "True"|"False"|"Unknown"
---@field message string?

---@class Status
---@field observedGeneration integer?
---@field phase string?
---@field conditions Condition[]?

---@type {metadata: {generation: integer}, status: Status?}
local problem = obj
local status = problem.status

if status == nil or status.observedGeneration ~= problem.metadata.generation then
  return { status = "Progressing", message = "Waiting for the operator to see the latest spec" }
end

---@type table<string, Condition>
local conditions = {}
for _, condition in ipairs(status.conditions or {}) do
  conditions[condition.type] = condition
end
local ready, stalled = conditions.Ready or {}, conditions.Stalled or {}

if stalled.status == "True" then
  return { status = "Degraded", message = stalled.message }
end
if ready.status == "True" then
  return { status = "Healthy", message = ready.message }
end
if status.phase == "Suspended" then
  return { status = "Suspended", message = ready.message }
end
return { status = "Progressing", message = ready.message }
