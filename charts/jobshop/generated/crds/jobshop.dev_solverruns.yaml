---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: solverruns.jobshop.dev
spec:
  group: jobshop.dev
  names:
    categories:
    - jobshop
    kind: SolverRun
    listKind: SolverRunList
    plural: solverruns
    shortNames:
    - srun
    singular: solverrun
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .spec.problem
      name: Problem
      type: string
    - jsonPath: .spec.seed
      name: Seed
      type: integer
    - jsonPath: .status.phase
      name: Phase
      type: string
    - jsonPath: .status.value
      name: Value
      type: number
    - jsonPath: .status.seconds
      name: Seconds
      type: number
    - jsonPath: .status.reason
      name: Reason
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    - jsonPath: .status.pod
      name: Pod
      priority: 1
      type: string
    - jsonPath: .status.message
      name: Message
      priority: 1
      type: string
    name: v1alpha1
    schema:
      openAPIV3Schema:
        description: SolverRun is one seed of a ScheduleProblem. The operator creates
          it, and the seed's pod writes its status.
        properties:
          apiVersion:
            description: |-
              APIVersion defines the versioned schema of this representation of an object.
              Servers should convert recognized schemas to the latest internal value, and
              may reject unrecognized values.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#resources
            type: string
          kind:
            description: |-
              Kind is a string value representing the REST resource this object represents.
              Servers may infer this from the endpoint the client submits requests to.
              Cannot be updated.
              In CamelCase.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#types-kinds
            type: string
          metadata:
            type: object
          spec:
            description: Spec says which seed of which problem this is.
            properties:
              problem:
                description: Problem is the name of the ScheduleProblem.
                maxLength: 253
                type: string
              rejected:
                description: |-
                  Rejected is set by the operator when the run claims success without a schedule that verifies. Pods cannot set it,
                  and only with it can a run that succeeded be marked as failed.
                type: boolean
              seed:
                description: Seed starts the run's random numbers.
                format: int64
                maximum: 9007199254740991
                minimum: 0
                type: integer
            required:
            - problem
            - seed
            type: object
            x-kubernetes-validations:
            - message: problem and seed are immutable
              rule: self.problem == oldSelf.problem && self.seed == oldSelf.seed
          status:
            description: Status is what the seed's pod reports.
            properties:
              crashedPods:
                description: CrashedPods are the pods that used one of the run's tries.
                  Evicted pods, and those that never ran, use none.
                items:
                  maxLength: 253
                  type: string
                maxItems: 8
                type: array
                x-kubernetes-list-type: atomic
              failedWith:
                description: |-
                  FailedWith identifies the pod settings, defaults and retry annotation under which the run failed. Under others,
                  it is tried again.
                maxLength: 64
                type: string
              finishedRound:
                description: FinishedRound is the last round that a cooperating seed
                  has finished.
                format: int32
                maximum: 1000
                minimum: 0
                type: integer
              iterations:
                description: Iterations counts finished generations.
                format: int64
                maximum: 9007199254740991
                minimum: 0
                type: integer
              message:
                description: Message explains a failure.
                maxLength: 1024
                type: string
              outcome:
                description: Outcome is the last checkpoint, and at the end the result,
                  in the packed form that `jobshop get` reads.
                maxLength: 1400000
                pattern: ^[A-Za-z0-9+/]*={0,2}$
                type: string
                x-kubernetes-validations:
                - message: must be base64
                  rule: size(self) % 4 == 0
              phase:
                description: Phase says where the run stands. It is Suspended between
                  an interrupted pod and the next, and between rounds.
                enum:
                - Pending
                - Running
                - Suspended
                - Succeeded
                - Failed
                type: string
              pod:
                description: Pod is the pod that took up the run last. An earlier
                  one stops writing when it sees that.
                maxLength: 253
                type: string
              reason:
                description: Reason says in one word why the run stopped or failed.
                maxLength: 32
                pattern: ^[A-Za-z0-9]*$
                type: string
              seconds:
                description: Seconds is the time spent searching, by all of the run's
                  pods.
                type: number
              value:
                description: Value is the run's best in the first objective.
                type: number
            type: object
        required:
        - spec
        type: object
        x-kubernetes-validations:
        - message: the status of a run that succeeded is final
          rule: '!has(oldSelf.status) || !has(oldSelf.status.phase) || oldSelf.status.phase
            != ''Succeeded'' || (has(self.spec.rejected) && self.spec.rejected) ||
            (has(self.status) && self.status == oldSelf.status)'
    served: true
    storage: true
    subresources:
      status: {}
