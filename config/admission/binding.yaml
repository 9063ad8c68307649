apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: own-objects
spec:
  policyName: own-objects
  validationActions: [Deny]
