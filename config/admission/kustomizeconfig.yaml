# Older versions of kustomize would prefix the policy's name, and leave the binding without a policy.
nameReference:
  - kind: ValidatingAdmissionPolicy
    fieldSpecs: [{kind: ValidatingAdmissionPolicyBinding, path: spec/policyName}]
