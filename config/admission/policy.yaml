# RBAC cannot narrow a right by label. This keeps the manager from writing any object that is not one of its own.
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: own-objects
spec:
  failurePolicy: Fail
  matchConstraints:
    resourceRules:
      - apiGroups: [""]
        apiVersions: ["*"]
        operations: [CREATE, UPDATE, DELETE]
        resources: [configmaps, pods, pods/status, serviceaccounts]
      - apiGroups: [batch]
        apiVersions: ["*"]
        operations: [CREATE, UPDATE, DELETE]
        resources: [jobs]
      - apiGroups: [rbac.authorization.k8s.io]
        apiVersions: ["*"]
        operations: [CREATE, UPDATE, DELETE]
        resources: [roles, rolebindings]
  matchConditions:
    # In any namespace, so that an overlay may move the manager. The chart names its own account.
    - name: manager
      expression: request.userInfo.username.matches('^system:serviceaccount:[^:]+:jobshop-manager$')
  validations:
    - expression: >-
        [object, oldObject].all(o, o == null || has(o.metadata.labels) &&
        'jobshop.dev/problem' in o.metadata.labels &&
        'app.kubernetes.io/managed-by' in o.metadata.labels &&
        o.metadata.labels['app.kubernetes.io/managed-by'] == 'jobshop')
      reason: Forbidden
      message: the jobshop manager may write only objects that carry its labels
