---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: scheduleproblems.jobshop.dev
spec:
  group: jobshop.dev
  names:
    categories:
    - jobshop
    kind: ScheduleProblem
    listKind: ScheduleProblemList
    plural: scheduleproblems
    shortNames:
    - sp
    singular: scheduleproblem
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.phase
      name: Phase
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.minimised[0]
      name: Objective
      type: string
    - jsonPath: .status.bestValue
      name: Best
      type: number
    - jsonPath: .status.bestMakespan
      name: Makespan
      type: number
    - jsonPath: .status.lowerBound
      name: Bound
      type: number
    - jsonPath: .status.optimal
      name: Optimal
      type: boolean
    - jsonPath: .status.seeds.succeeded
      name: Done
      type: integer
    - jsonPath: .spec.seeds
      name: Seeds
      type: integer
    - jsonPath: .status.conditions[?(@.type=="Ready")].reason
      name: Reason
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    - jsonPath: .status.algorithm
      name: Algorithm
      priority: 1
      type: string
    - jsonPath: .status.seeds.failed
      name: Failed
      priority: 1
      type: integer
    - jsonPath: .status.conditions[?(@.type=="Ready")].message
      name: Message
      priority: 1
      type: string
    name: v1alpha1
    schema:
      openAPIV3Schema:
        description: ScheduleProblem is a job shop or flexible job shop to schedule.
          Its status holds the best schedule found.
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
            description: Spec says what to schedule and how hard to search.
            properties:
              algorithm:
                description: Algorithm selects the search and sets its parameters.
                properties:
                  cga:
                    description: CGA holds the parameters of cga.
                    properties:
                      beliefs:
                        description: |-
                          Beliefs has a belief space guide selection and mutation. The default is true; false gives a canonical
                          genetic algorithm.
                        type: boolean
                      crossover:
                        description: Crossover is the probability that a pair of parents
                          is crossed. The default is 0.7.
                        maximum: 1
                        minimum: 0
                        type: number
                      heuristicStart:
                        description: |-
                          HeuristicStart has three dispatching rules make members of the first population. The default is the value of
                          beliefs, since the paper's canonical algorithm starts at random.
                        type: boolean
                      learningInterval:
                        description: LearningInterval is the number of generations
                          between two updates of the belief space. The default is
                          5.
                        format: int32
                        maximum: 1000000
                        minimum: 1
                        type: integer
                      mutation:
                        description: Mutation is the probability that a chromosome
                          mutates. The default is 0.1.
                        maximum: 1
                        minimum: 0
                        type: number
                      population:
                        description: Population is the number of chromosomes. The
                          default is 20. A large shop gets fewer.
                        format: int32
                        maximum: 10000
                        minimum: 2
                        type: integer
                    type: object
                  dispatch:
                    description: Dispatch holds the parameters of dispatch.
                    properties:
                      rule:
                        description: |-
                          Rule is one of fifo (first in, first out), spt and lpt (shortest and longest processing time), wspt (spt by
                          weight), mwkr and lwkr (most and least work remaining), mopnr (most operations remaining), edd (earliest due
                          date), slack (least slack), atc (apparent tardiness cost), atcs (atc with setups) and sst (shortest setup).
                          The default tries them all and keeps the best.
                        enum:
                        - fifo
                        - spt
                        - lpt
                        - wspt
                        - mwkr
                        - lwkr
                        - mopnr
                        - edd
                        - slack
                        - atc
                        - atcs
                        - sst
                        type: string
                    type: object
                  ega:
                    description: EGA holds the parameters of ega.
                    properties:
                      crossover:
                        description: Crossover is the probability that a pair of parents
                          is crossed. The default is 0.7.
                        maximum: 1
                        minimum: 0
                        type: number
                      globalSelection:
                        description: GlobalSelection is the share of the first population
                          that balances machines over all jobs. The default is 0.6.
                        maximum: 1
                        minimum: 0
                        type: number
                      localSelection:
                        description: LocalSelection is the share that balances them
                          within each job; the rest is random. The default is 0.3.
                        maximum: 1
                        minimum: 0
                        type: number
                      mutation:
                        description: Mutation is the probability that a gene mutates.
                          The default is 0.01.
                        maximum: 1
                        minimum: 0
                        type: number
                      population:
                        description: Population is the number of chromosomes. The
                          default is 300. A large shop gets fewer.
                        format: int32
                        maximum: 10000
                        minimum: 2
                        type: integer
                    type: object
                    x-kubernetes-validations:
                    - message: globalSelection and localSelection must not add up
                        to more than 1
                      rule: '(has(self.globalSelection) ? double(self.globalSelection)
                        : 0.6) + (has(self.localSelection) ? double(self.localSelection)
                        : 0.3) <= 1.0'
                  genace:
                    description: GENACE holds the parameters of genace.
                    properties:
                      bootstrap:
                        description: Bootstrap is the share of the first population
                          that dispatching rules make. The default is 0.5.
                        maximum: 1
                        minimum: 0
                        type: number
                      chromosomeBeliefs:
                        description: ChromosomeBeliefs keeps good chromosomes and
                          copies them into each generation. The default is true.
                        type: boolean
                      crossover:
                        description: Crossover is the probability that a pair of parents
                          is crossed. The default is 0.75.
                        maximum: 1
                        minimum: 0
                        type: number
                      innerCuts:
                        description: |-
                          InnerCuts keeps a string's first and last gene out of the exchange of machines and the inversion of jobs.
                          The default is true.
                        type: boolean
                      learningInterval:
                        description: LearningInterval is the number of generations
                          between two updates of the belief spaces. The default is
                          5.
                        format: int32
                        maximum: 1000000
                        minimum: 1
                        type: integer
                      mutation:
                        description: Mutation is the probability that a chromosome
                          mutates. The default is 0.3.
                        maximum: 1
                        minimum: 0
                        type: number
                      operationBeliefs:
                        description: OperationBeliefs has mutation choose among the
                          machines of good chromosomes. The default is true.
                        type: boolean
                      population:
                        description: Population is the number of chromosomes. The
                          default is 100. A large shop gets fewer.
                        format: int32
                        maximum: 10000
                        minimum: 2
                        type: integer
                    type: object
                  hga:
                    description: HGA holds the parameters of hga.
                    properties:
                      bias:
                        description: Bias is the probability that a child's gene is
                          its better parent's. The default is 0.7.
                        maximum: 1
                        minimum: 0
                        type: number
                      delayExponent:
                        description: |-
                          DelayExponent is the power of a delay key that gives its share of the greatest delay. The default is 3;
                          the paper's text has 1.
                        format: int32
                        maximum: 10
                        minimum: 1
                        type: integer
                      delayFactor:
                        description: |-
                          DelayFactor times the longest duration is the greatest delay in a parameterized schedule. The default is 1;
                          the paper's text has 1.5.
                        maximum: 100
                        minimum: 0
                        type: number
                      eligibility:
                        description: |-
                          Eligibility is machine where an operation of a parameterized schedule must be able to start within the delay,
                          and job where only its predecessors must end by then. The default is machine; the paper's text has job.
                        enum:
                        - machine
                        - job
                        type: string
                      elites:
                        description: Elites is the share of the best that pass into
                          the next generation. The default is 0.1.
                        maximum: 1
                        minimum: 0
                        type: number
                      immigrants:
                        description: Immigrants is the share of each generation that
                          is drawn at random. The default is 0.2.
                        maximum: 1
                        minimum: 0
                        type: number
                      localSearch:
                        description: LocalSearch improves each schedule by swaps on
                          its critical path. The default is true.
                        type: boolean
                      parents:
                        description: |-
                          Parents is the share of a generation, from the best on, that parents are drawn from. The default is 0.8; the
                          paper's text has 1.
                        maximum: 1
                        minimum: 0
                        type: number
                      population:
                        description: Population is the number of chromosomes. The
                          default is twice the operations. A large shop gets fewer.
                        format: int32
                        maximum: 10000
                        minimum: 2
                        type: integer
                      schedules:
                        description: Schedules is the class that chromosomes decode
                          into. The default is parameterized.
                        enum:
                        - parameterized
                        - nonDelay
                        - active
                        type: string
                    type: object
                    x-kubernetes-validations:
                    - message: elites and immigrants must not add up to more than
                        1
                      rule: '(has(self.elites) ? double(self.elites) : 0.1) + (has(self.immigrants)
                        ? double(self.immigrants) : 0.2) <= 1.0'
                  memetic:
                    description: Memetic holds the parameters of memetic.
                    properties:
                      population:
                        description: Population is the number of schedules that survive
                          each generation.
                        format: int32
                        maximum: 200
                        minimum: 2
                        type: integer
                      tabuMoves:
                        description: TabuMoves is the most moves of local search for
                          each offspring, whether tabu search or annealing makes them.
                        format: int32
                        maximum: 10000000
                        minimum: 1
                        type: integer
                    type: object
                  moga:
                    description: MOGA holds the parameters of moga.
                    properties:
                      crossover:
                        description: Crossover is the share of the population that
                          is crossed in a generation. The default is 0.95.
                        maximum: 1
                        minimum: 0
                        type: number
                      diverseMachines:
                        description: |-
                          DiverseMachines favours, among chromosomes of equal values, those with other machines than the rest. The default
                          is true.
                        type: boolean
                      mutation:
                        description: Mutation is the share of the population that
                          mutates in a generation. The default is 0.05.
                        maximum: 1
                        minimum: 0
                        type: number
                      normalization:
                        description: Normalization spaces the priorities of each chromosome
                          evenly. The default is true.
                        type: boolean
                      population:
                        description: Population is the number of chromosomes. The
                          default is 1000. A large shop gets fewer.
                        format: int32
                        maximum: 10000
                        minimum: 2
                        type: integer
                      solutions:
                        description: |-
                          Solutions ends a run once it holds this many distinct non-dominated schedules. The default is 10000
                          where stop sets no time or iteration limit, and otherwise none.
                        format: int32
                        maximum: 1000000
                        minimum: 1
                        type: integer
                      sortedPriorities:
                        description: SortedPriorities makes the priorities fall along
                          each job. The default is true; the paper's text has false.
                        type: boolean
                    type: object
                  name:
                    default: memetic
                    description: Name is the algorithm. The default, memetic, gives
                      the best schedules.
                    enum:
                    - memetic
                    - genace
                    - ega
                    - moga
                    - cga
                    - hga
                    - dispatch
                    type: string
                type: object
                x-kubernetes-validations:
                - message: memetic holds parameters of another algorithm than name
                    selects
                  rule: '!has(self.memetic) || self.name == ''memetic'''
                - message: genace holds parameters of another algorithm than name
                    selects
                  rule: '!has(self.genace) || self.name == ''genace'''
                - message: ega holds parameters of another algorithm than name selects
                  rule: '!has(self.ega) || self.name == ''ega'''
                - message: moga holds parameters of another algorithm than name selects
                  rule: '!has(self.moga) || self.name == ''moga'''
                - message: cga holds parameters of another algorithm than name selects
                  rule: '!has(self.cga) || self.name == ''cga'''
                - message: hga holds parameters of another algorithm than name selects
                  rule: '!has(self.hga) || self.name == ''hga'''
                - message: dispatch holds parameters of another algorithm than name
                    selects
                  rule: '!has(self.dispatch) || self.name == ''dispatch'''
              firstSeed:
                default: 1
                description: FirstSeed is the seed of the first run; the others count
                  up from it.
                format: int64
                maximum: 9007199254640991
                minimum: 0
                type: integer
              guard:
                description: Guard refuses an input that lacks too much of the last
                  plan.
                properties:
                  maxVanished:
                    anyOf:
                    - type: integer
                    - type: string
                    description: |-
                      MaxVanished is how many of the earlier plan's unfinished operations a new input may lack: a count, or a share
                      such as 25%. Beyond it the problem stalls, and the earlier plan stands.
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a count, or a whole share from 0% to 100%
                      rule: 'type(self) == int ? self >= 0 && self <= 2147483647 :
                        self.matches(''^(100|[0-9]{1,2})%$'')'
                type: object
              historyLimit:
                description: HistoryLimit is how many plans are kept besides the last
                  one. The default is 3.
                format: int32
                maximum: 50
                minimum: 0
                type: integer
              instance:
                description: Instance describes the machines and the jobs.
                properties:
                  clock:
                    description: Clock ties time 0 to a date. With it, instants may
                      be dates, and machines may have shifts and holidays.
                    properties:
                      start:
                        description: Start is the date of time 0, such as 2027-03-01T06:00.
                          Without an offset it is read in timeZone.
                        type: string
                      timeZone:
                        description: TimeZone is an IANA name such as Europe/Berlin.
                          The default is the offset written in start, or else UTC.
                        type: string
                      unit:
                        description: |-
                          Unit is what a duration of 1 means: second, minute, hour or day, in the singular or the plural.
                          The default is minute.
                        type: string
                    required:
                    - start
                    type: object
                  configMapKeyRef:
                    description: |-
                      ConfigMapKeyRef names an instance file, gzipped or not, in a ConfigMap of the same namespace.
                      The ConfigMap must carry the label jobshop.dev/instance: "true".
                    properties:
                      key:
                        description: Key is the entry in the ConfigMap's data or binaryData.
                        maxLength: 253
                        minLength: 1
                        type: string
                      name:
                        description: Name is the ConfigMap's name.
                        maxLength: 253
                        minLength: 1
                        type: string
                    required:
                    - key
                    - name
                    type: object
                  holidays:
                    description: Holidays are the days, such as 2027-12-24, on which
                      no machine works. Needs a clock.
                    items:
                      type: string
                    type: array
                  jobs:
                    description: Jobs are the orders to schedule.
                    items:
                      description: 'Job is an order: operations that run one after
                        another, unless it is parallel.'
                      properties:
                        after:
                          description: After names the jobs that must end before this
                            one starts.
                          items:
                            type: string
                          type: array
                        deadline:
                          description: |-
                            Deadline is the latest end of the job: a number, or with a clock a date. Unlike due, it holds or there is no plan.
                            A day without a time lasts until its end.
                          x-kubernetes-preserve-unknown-fields: true
                        due:
                          description: |-
                            Due is when the job should end: a number, or with a clock a date. It may lie before time 0.
                            A day without a time lasts until its end.
                          x-kubernetes-preserve-unknown-fields: true
                        labels:
                          additionalProperties:
                            type: string
                          description: Labels, such as the customer or the part, are
                            carried into tables, the workbook and the page.
                          type: object
                        name:
                          description: Name identifies the job in results and in other
                            jobs' `after`.
                          minLength: 1
                          type: string
                        operations:
                          description: Operations are the job's steps, in order.
                          items:
                            description: Operation is one step of a job, which runs
                              on one of its eligible machines.
                            properties:
                              actual:
                                description: Actual is what really happened. It outranks
                                  the earlier plan, and needs none.
                                properties:
                                  doneQuantity:
                                    description: |-
                                      DoneQuantity counts the pieces of the job's quantity that are finished. The rest runs from now, unless end or
                                      remaining says otherwise. Alone, 0 means that the operation has not started.
                                    minimum: 0
                                    type: number
                                  end:
                                    description: End is a number, or with a clock
                                      a date.
                                    x-kubernetes-preserve-unknown-fields: true
                                  machine:
                                    description: Machine is where the operation ran.
                                    type: string
                                  mode:
                                    description: Mode is the one in which it ran,
                                      counted from 0, where the machine does not tell.
                                    format: int32
                                    maximum: 2147483647
                                    minimum: 0
                                    type: integer
                                  remaining:
                                    description: Remaining is the working time that
                                      a running operation still needs from now on.
                                    minimum: 0
                                    type: number
                                  resources:
                                    description: Resources name who or what met each
                                      need, as in a row of the schedule.
                                    items:
                                      type: string
                                    type: array
                                  start:
                                    description: Start is a number, or with a clock
                                      a date.
                                    x-kubernetes-preserve-unknown-fields: true
                                  started:
                                    description: Started is false for an operation
                                      that has not started, whatever the earlier plan
                                      said.
                                    type: boolean
                                type: object
                              after:
                                description: After names further operations, or whole
                                  jobs, that this operation follows.
                                items:
                                  description: Predecessor names an operation, or
                                    a whole job, that an operation follows.
                                  minProperties: 1
                                  properties:
                                    job:
                                      description: Job is by default the operation's
                                        own.
                                      type: string
                                    operation:
                                      description: Operation is one of that job's.
                                        Without it the whole job is meant.
                                      type: string
                                  type: object
                                type: array
                              consumes:
                                description: Consumes is what the operation takes
                                  from stock at its start.
                                items:
                                  description: MaterialAmount is what an operation
                                    takes or gives of one material, for the whole
                                    lot.
                                  properties:
                                    amount:
                                      description: Amount is in the unit of the material's
                                        stock.
                                      minimum: 0
                                      type: number
                                    material:
                                      description: Material is one of the instance's
                                        materials.
                                      minLength: 1
                                      type: string
                                  required:
                                  - amount
                                  - material
                                  type: object
                                type: array
                              durations:
                                additionalProperties:
                                  type: number
                                description: Durations maps each eligible machine
                                  to the working time that the operation takes on
                                  it. Give this or modes.
                                minProperties: 1
                                type: object
                              family:
                                description: Family decides the setups before and
                                  after the operation.
                                type: string
                              holdsMachine:
                                description: HoldsMachine keeps the machine taken
                                  until all that follows has started (untilNextStart)
                                  or ended (untilNextEnd).
                                enum:
                                - untilNextStart
                                - untilNextEnd
                                type: string
                              labels:
                                additionalProperties:
                                  type: string
                                description: Labels, such as a work instruction, are
                                  carried into the operation's row of the schedule.
                                type: object
                              lag:
                                description: Lag is the least time between this operation's
                                  end and the start of what follows it, such as cooling.
                                minimum: 0
                                type: number
                              maxLag:
                                description: MaxLag is the most time between this
                                  operation's end and the start of what follows it.
                                  0 means no wait.
                                minimum: 0
                                type: number
                              modes:
                                description: Modes are the ways to run the operation,
                                  in place of durations.
                                items:
                                  description: Mode is one way to run an operation.
                                  properties:
                                    duration:
                                      description: Duration is the working time in
                                        this mode.
                                      minimum: 0
                                      type: number
                                    machine:
                                      description: Machine runs the operation. Without
                                        one it is done outside, any number at once.
                                      type: string
                                    needs:
                                      description: Needs come on top of the operation's.
                                      items:
                                        description: 'Need takes an amount of one
                                          resource: the named one, or any one with
                                          the skill.'
                                        properties:
                                          amount:
                                            description: Amount is how much of the
                                              resource is taken. The default is 1.
                                            format: int32
                                            maximum: 2147483647
                                            minimum: 1
                                            type: integer
                                          during:
                                            description: During is setup for a need
                                              that ends with the operation's setup.
                                              By default it holds for the whole operation.
                                            enum:
                                            - setup
                                            type: string
                                          handover:
                                            description: Handover lets another person
                                              with the skill take over, when the first
                                              stops working or the operation pauses.
                                            type: boolean
                                          resource:
                                            description: Resource names the resource.
                                              Give this or skill.
                                            minLength: 1
                                            type: string
                                          skill:
                                            description: Skill lets any one resource
                                              that has it meet the need.
                                            minLength: 1
                                            type: string
                                        type: object
                                        x-kubernetes-validations:
                                        - message: give exactly one of resource and
                                            skill
                                          rule: has(self.resource) != has(self.skill)
                                        - message: only a need by skill can be handed
                                            over
                                          rule: has(self.skill) || !has(self.handover)
                                            || !self.handover
                                      maxItems: 32
                                      type: array
                                  required:
                                  - duration
                                  type: object
                                minItems: 1
                                type: array
                              name:
                                description: Name identifies the operation within
                                  its job. The default is O1, O2 and so on.
                                type: string
                              needs:
                                description: Needs are the people and tools that the
                                  operation takes in every mode.
                                items:
                                  description: 'Need takes an amount of one resource:
                                    the named one, or any one with the skill.'
                                  properties:
                                    amount:
                                      description: Amount is how much of the resource
                                        is taken. The default is 1.
                                      format: int32
                                      maximum: 2147483647
                                      minimum: 1
                                      type: integer
                                    during:
                                      description: During is setup for a need that
                                        ends with the operation's setup. By default
                                        it holds for the whole operation.
                                      enum:
                                      - setup
                                      type: string
                                    handover:
                                      description: Handover lets another person with
                                        the skill take over, when the first stops
                                        working or the operation pauses.
                                      type: boolean
                                    resource:
                                      description: Resource names the resource. Give
                                        this or skill.
                                      minLength: 1
                                      type: string
                                    skill:
                                      description: Skill lets any one resource that
                                        has it meet the need.
                                      minLength: 1
                                      type: string
                                  type: object
                                  x-kubernetes-validations:
                                  - message: give exactly one of resource and skill
                                    rule: has(self.resource) != has(self.skill)
                                  - message: only a need by skill can be handed over
                                    rule: has(self.skill) || !has(self.handover) ||
                                      !self.handover
                                maxItems: 32
                                type: array
                              pinned:
                                description: Pinned fixes the machine, the start,
                                  or both.
                                properties:
                                  machine:
                                    description: Machine is one of the operation's
                                      eligible machines.
                                    type: string
                                  start:
                                    description: Start is a number, or with a clock
                                      a date.
                                    x-kubernetes-preserve-unknown-fields: true
                                type: object
                              produces:
                                description: Produces is what the operation adds to
                                  stock at its end.
                                items:
                                  description: MaterialAmount is what an operation
                                    takes or gives of one material, for the whole
                                    lot.
                                  properties:
                                    amount:
                                      description: Amount is in the unit of the material's
                                        stock.
                                      minimum: 0
                                      type: number
                                    material:
                                      description: Material is one of the instance's
                                        materials.
                                      minLength: 1
                                      type: string
                                  required:
                                  - amount
                                  - material
                                  type: object
                                type: array
                              release:
                                description: 'Release is the earliest start of the
                                  operation: a number, or with a clock a date.'
                                x-kubernetes-preserve-unknown-fields: true
                              routes:
                                description: Routes are those of the job's routes
                                  that have this operation. The default is all.
                                items:
                                  type: string
                                maxItems: 32
                                type: array
                              setup:
                                description: Setup is the working time of the operation's
                                  first part, before its duration. It needs the job.
                                minimum: 0
                                type: number
                              size:
                                description: Size is the room that the operation takes
                                  in a batch. The default is 1.
                                minimum: 0
                                type: number
                              step:
                                description: Step is the operation's number in its
                                  routing, such as 0030. A replan knows the operation
                                  by it, whatever its name.
                                type: string
                              takesMachine:
                                description: TakesMachine is atPreviousStart for a
                                  machine that is taken from the start of the step
                                  before, which fills it.
                                enum:
                                - atPreviousStart
                                type: string
                              teardown:
                                description: Teardown is the machine's working time
                                  after the operation and any hold. The job does not
                                  wait for it.
                                minimum: 0
                                type: number
                              transfer:
                                description: Transfer is how many pieces of the job's
                                  quantity move on to its next step at a time.
                                exclusiveMinimum: true
                                minimum: 0
                                type: number
                              uninterrupted:
                                description: 'Uninterrupted forbids pausing: the operation
                                  must fit into one working stretch.'
                                type: boolean
                            type: object
                            x-kubernetes-validations:
                            - message: give exactly one of durations and modes
                              rule: has(self.durations) != has(self.modes)
                          minItems: 1
                          type: array
                        parallel:
                          description: Parallel lets operations follow only what their
                            after names. Such a job has no routes.
                          type: boolean
                        quantity:
                          description: Quantity is the number of pieces in the lot.
                            Durations are those of the whole lot.
                          exclusiveMinimum: true
                          minimum: 0
                          type: number
                        release:
                          description: 'Release is the earliest start of the job:
                            a number, or with a clock a date.'
                          x-kubernetes-preserve-unknown-fields: true
                        routes:
                          description: Routes name the ways to make the job, of which
                            the plan takes one.
                          items:
                            minLength: 1
                            type: string
                          maxItems: 32
                          type: array
                        weight:
                          description: Weight multiplies the job's tardiness. The
                            default is 1.
                          minimum: 0
                          type: number
                      required:
                      - name
                      - operations
                      type: object
                      x-kubernetes-validations:
                      - message: a parallel job has no routes
                        rule: '!(has(self.routes) && has(self.parallel) && self.parallel)'
                    minItems: 1
                    type: array
                  machines:
                    description: Machines gives machines their calendars and setups.
                      A machine that only `durations` names needs no entry.
                    items:
                      description: Machine runs one operation at a time, or with a
                        batchCapacity one batch.
                      properties:
                        availableFrom:
                          description: 'AvailableFrom is the instant from which the
                            machine works: a number, or with a clock a date.'
                          x-kubernetes-preserve-unknown-fields: true
                        batchCapacity:
                          description: |-
                            BatchCapacity makes the machine an oven: operations of one family whose sizes sum to at most this may run as one
                            batch, which takes the longest of their durations.
                          exclusiveMinimum: true
                          minimum: 0
                          type: number
                        changeoverNeeds:
                          description: ChangeoverNeeds are the people and tools that
                            each changeover takes. It then pauses like an operation.
                          items:
                            description: 'Need takes an amount of one resource: the
                              named one, or any one with the skill.'
                            properties:
                              amount:
                                description: Amount is how much of the resource is
                                  taken. The default is 1.
                                format: int32
                                maximum: 2147483647
                                minimum: 1
                                type: integer
                              during:
                                description: During is setup for a need that ends
                                  with the operation's setup. By default it holds
                                  for the whole operation.
                                enum:
                                - setup
                                type: string
                              handover:
                                description: Handover lets another person with the
                                  skill take over, when the first stops working or
                                  the operation pauses.
                                type: boolean
                              resource:
                                description: Resource names the resource. Give this
                                  or skill.
                                minLength: 1
                                type: string
                              skill:
                                description: Skill lets any one resource that has
                                  it meet the need.
                                minLength: 1
                                type: string
                            type: object
                            x-kubernetes-validations:
                            - message: give exactly one of resource and skill
                              rule: has(self.resource) != has(self.skill)
                            - message: only a need by skill can be handed over
                              rule: has(self.skill) || !has(self.handover) || !self.handover
                          maxItems: 32
                          type: array
                        downtime:
                          description: Downtime lists the periods in which the machine
                            does not work.
                          items:
                            description: Period is the time from start, included,
                              to end, excluded.
                            properties:
                              amount:
                                description: Amount is how much of a resource the
                                  period concerns. The default is all of it. Only
                                  for a resource's periods.
                                format: int32
                                maximum: 2147483647
                                minimum: 1
                                type: integer
                              end:
                                description: End is a number, or with a clock a date.
                                x-kubernetes-preserve-unknown-fields: true
                              start:
                                description: Start is a number, or with a clock a
                                  date.
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                            - end
                            - start
                            type: object
                          type: array
                        holidays:
                          description: Holidays are the days on which this machine
                            does not work, besides the shop's. Needs a clock.
                          items:
                            type: string
                          type: array
                        initialFamily:
                          description: InitialFamily is the family that the machine
                            is set up for at the start.
                          type: string
                        name:
                          description: Name is how operations refer to the machine.
                          minLength: 1
                          type: string
                        overtime:
                          description: Overtime lists periods in which the machine
                            works besides its shifts.
                          items:
                            description: Period is the time from start, included,
                              to end, excluded.
                            properties:
                              amount:
                                description: Amount is how much of a resource the
                                  period concerns. The default is all of it. Only
                                  for a resource's periods.
                                format: int32
                                maximum: 2147483647
                                minimum: 1
                                type: integer
                              end:
                                description: End is a number, or with a clock a date.
                                x-kubernetes-preserve-unknown-fields: true
                              start:
                                description: Start is a number, or with a clock a
                                  date.
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                            - end
                            - start
                            type: object
                          type: array
                        setups:
                          description: Setups are the changeover times between families.
                            An unlisted pair takes 0.
                          items:
                            description: |-
                              Setup is the working time that a machine needs between operations of two families. The exact pair wins, then
                              an entry with from alone, one with to alone, and one with neither.
                            properties:
                              duration:
                                description: Duration is the changeover's working
                                  time. A forbidden one needs none.
                                minimum: 0
                                type: number
                              forbidden:
                                description: Forbidden says that the later family
                                  never follows the earlier one directly.
                                type: boolean
                              from:
                                description: From is the family of the earlier operation.
                                  Without it the entry is for every other family.
                                minLength: 1
                                type: string
                              to:
                                description: To is the family of the later operation.
                                  Without it the entry is for every other family.
                                minLength: 1
                                type: string
                            type: object
                            x-kubernetes-validations:
                            - message: 'give a duration, or forbidden: true'
                              rule: has(self.duration) || has(self.forbidden) && self.forbidden
                          type: array
                        shifts:
                          description: Shifts are the machine's weekly working hours,
                            in place of the shop's. Needs a clock.
                          items:
                            description: Shift is a stretch of working time that repeats
                              every week, or every few weeks. Give start and end,
                              or a pattern.
                            properties:
                              breaks:
                                description: Breaks are the times within the shift
                                  at which work pauses.
                                items:
                                  description: Break is a pause within a shift.
                                  properties:
                                    end:
                                      description: End is the local time at which
                                        work goes on.
                                      type: string
                                    start:
                                      description: Start is a local time, such as
                                        "12:00".
                                      type: string
                                  required:
                                  - end
                                  - start
                                  type: object
                                type: array
                              capacity:
                                description: Capacity is how much of a resource is
                                  there in this shift. The default is all of it. Only
                                  for a resource's shifts.
                                format: int32
                                maximum: 2147483647
                                minimum: 0
                                type: integer
                              days:
                                description: |-
                                  Days are the weekdays on which the shift starts, such as Mon, Monday or Mon-Fri. The default is every day.
                                  Beside a pattern, they keep only its shifts on those days.
                                items:
                                  type: string
                                type: array
                              end:
                                description: End is the local time at which work ends.
                                  One that is not after start lies on the next day.
                                type: string
                              pattern:
                                description: Pattern stands for the shifts of one
                                  of the instance's shiftPatterns, in place of start,
                                  end and breaks.
                                type: string
                              start:
                                description: Start is the local time at which work
                                  starts, such as "06:00".
                                type: string
                              weeks:
                                description: Weeks are those in which the shift starts.
                                  The default is every week.
                                properties:
                                  every:
                                    description: Every is 2 for every other week.
                                    format: int32
                                    maximum: 60
                                    minimum: 1
                                    type: integer
                                  including:
                                    description: Including is a day in one of the
                                      weeks, such as 2027-03-01.
                                    type: string
                                required:
                                - every
                                - including
                                type: object
                            type: object
                          type: array
                        weeklyDowntime:
                          description: WeeklyDowntime is taken out of the machine's
                            shifts, or of the shop's. Needs a clock.
                          items:
                            description: WeeklyPeriod is a time that returns every
                              week, or every few weeks.
                            properties:
                              days:
                                description: Days are the weekdays on which the period
                                  starts. The default is every day.
                                items:
                                  type: string
                                type: array
                              end:
                                description: End is a local time. One that is not
                                  after start lies on the next day.
                                type: string
                              start:
                                description: Start is a local time, such as "13:00".
                                type: string
                              weeks:
                                description: Weeks are those in which the period starts.
                                  The default is every week.
                                properties:
                                  every:
                                    description: Every is 2 for every other week.
                                    format: int32
                                    maximum: 60
                                    minimum: 1
                                    type: integer
                                  including:
                                    description: Including is a day in one of the
                                      weeks, such as 2027-03-01.
                                    type: string
                                required:
                                - every
                                - including
                                type: object
                            required:
                            - end
                            - start
                            type: object
                          type: array
                      required:
                      - name
                      type: object
                    type: array
                  mapping:
                    description: Mapping says how to read the text or the ConfigMap's
                      file.
                    properties:
                      columns:
                        description: Columns say what columns mean.
                        items:
                          description: ColumnMapping gives a column its role.
                          properties:
                            header:
                              description: Header is the column's title, or its letter.
                              type: string
                            role:
                              description: Role is one that `--column` takes, such
                                as job, machine, duration or ignore.
                              type: string
                            sheet:
                              description: Sheet limits the entry to one sheet.
                              type: string
                            unit:
                              description: 'Unit is that of the column''s times: second,
                                minute, hour or day.'
                              type: string
                          required:
                          - header
                          - role
                          type: object
                        type: array
                      dateOrder:
                        description: DateOrder says whether the day or the month comes
                          first in 03/04/2027.
                        enum:
                        - dmy
                        - mdy
                        type: string
                      decimal:
                        description: Decimal is the decimal mark.
                        enum:
                        - point
                        - comma
                        type: string
                      encoding:
                        description: Encoding is the text's code page, such as windows-1250.
                        type: string
                      format:
                        description: Format names the file's format, where its content
                          leaves doubt.
                        type: string
                      hiddenRows:
                        description: HiddenRows says what becomes of a workbook's
                          hidden and struck-out rows. The default is skip.
                        enum:
                        - skip
                        - read
                        type: string
                      instance:
                        description: Instance is a name, or a position from 1, in
                          a file that holds several.
                        type: string
                      layout:
                        description: Layout says whether the times in a row are the
                          steps of a route, or alternatives for one step.
                        enum:
                        - route
                        - alternatives
                        type: string
                      machines:
                        description: Machines say what the texts in a column of machines
                          mean.
                        items:
                          description: MachineMapping says which machines a cell's
                            text stands for.
                          properties:
                            means:
                              description: Means lists the eligible machines. With
                                none, the step is done outside.
                              items:
                                type: string
                              type: array
                            text:
                              description: Text is the cell as the table has it. It
                                may be empty.
                              type: string
                          type: object
                        type: array
                      mostUrgent:
                        description: MostUrgent says which number in a column of priorities
                          is the most urgent. The default is highest.
                        enum:
                        - lowest
                        - highest
                        type: string
                      sheets:
                        description: Sheets say what sheets hold.
                        items:
                          description: SheetMapping gives a sheet its role.
                          properties:
                            name:
                              description: Name is the sheet's name.
                              type: string
                            role:
                              description: Role is one that `--sheet-role` takes,
                                such as operations, orders, shifts or ignore.
                              type: string
                          required:
                          - name
                          - role
                          type: object
                        type: array
                      statuses:
                        description: Statuses say what the words in a column of statuses
                          mean.
                        items:
                          description: StatusMapping gives a status its meaning.
                          properties:
                            means:
                              description: Means is open for work to plan. Rows that
                                are done or cancelled are left out.
                              enum:
                              - open
                              - done
                              - cancelled
                              type: string
                            text:
                              description: Text is the status as the table has it.
                              type: string
                          required:
                          - means
                          - text
                          type: object
                        type: array
                      timeZone:
                        description: TimeZone is that of the table's dates. The clock's
                          time zone outranks it.
                        type: string
                      unit:
                        description: 'Unit is that of the results, and of times that
                          name none: second, minute, hour or day. The clock''s unit
                          outranks it.'
                        type: string
                    type: object
                  materials:
                    description: Materials are what operations consume and produce.
                    items:
                      description: 'Material is something in stock: parts, or room
                        such as floor space that a later step gives back.'
                      properties:
                        leadTime:
                          description: LeadTime is the time from now after which any
                            amount can be had. Without it nothing more can be bought.
                          minimum: 0
                          type: number
                        name:
                          description: Name is how operations refer to the material.
                          minLength: 1
                          type: string
                        receipts:
                          description: Receipts are the deliveries that are not yet
                            in stock.
                          items:
                            description: Receipt is a delivery of a material.
                            properties:
                              amount:
                                description: Amount is how much arrives.
                                minimum: 0
                                type: number
                              at:
                                description: At is a number, or with a clock a date.
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                            - amount
                            - at
                            type: object
                          type: array
                        stock:
                          description: Stock is the amount on hand now. Work that
                            has started has already taken its share.
                          minimum: 0
                          type: number
                      required:
                      - name
                      type: object
                    type: array
                  resources:
                    description: Resources are the people, crews and tools that operations
                      need besides a machine.
                    items:
                      description: Resource is a person, a crew or a tool.
                      properties:
                        availableFrom:
                          description: 'AvailableFrom is the instant from which the
                            resource works: a number, or with a clock a date.'
                          x-kubernetes-preserve-unknown-fields: true
                        capacity:
                          description: Capacity is how many there are. The default
                            is 1.
                          format: int32
                          maximum: 2147483647
                          minimum: 1
                          type: integer
                        downtime:
                          description: Downtime lists the periods in which all of
                            the resource, or an amount of it, is away.
                          items:
                            description: Period is the time from start, included,
                              to end, excluded.
                            properties:
                              amount:
                                description: Amount is how much of a resource the
                                  period concerns. The default is all of it. Only
                                  for a resource's periods.
                                format: int32
                                maximum: 2147483647
                                minimum: 1
                                type: integer
                              end:
                                description: End is a number, or with a clock a date.
                                x-kubernetes-preserve-unknown-fields: true
                              start:
                                description: Start is a number, or with a clock a
                                  date.
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                            - end
                            - start
                            type: object
                          type: array
                        holidays:
                          description: Holidays are the days on which this resource
                            does not work. Needs a clock.
                          items:
                            type: string
                          type: array
                        kind:
                          description: |-
                            Kind is worker, the default, or tool. A worker without shifts has the shop's shifts and holidays, and is let go in
                            a pause. A tool has only its own calendar, and stays with a paused operation.
                          enum:
                          - worker
                          - tool
                          type: string
                        name:
                          description: Name is how needs and results refer to the
                            resource.
                          minLength: 1
                          type: string
                        overtime:
                          description: Overtime lists periods in which the resource
                            works besides its shifts.
                          items:
                            description: Period is the time from start, included,
                              to end, excluded.
                            properties:
                              amount:
                                description: Amount is how much of a resource the
                                  period concerns. The default is all of it. Only
                                  for a resource's periods.
                                format: int32
                                maximum: 2147483647
                                minimum: 1
                                type: integer
                              end:
                                description: End is a number, or with a clock a date.
                                x-kubernetes-preserve-unknown-fields: true
                              start:
                                description: Start is a number, or with a clock a
                                  date.
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                            - end
                            - start
                            type: object
                          type: array
                        shifts:
                          description: Shifts are the resource's weekly working hours.
                            Needs a clock.
                          items:
                            description: Shift is a stretch of working time that repeats
                              every week, or every few weeks. Give start and end,
                              or a pattern.
                            properties:
                              breaks:
                                description: Breaks are the times within the shift
                                  at which work pauses.
                                items:
                                  description: Break is a pause within a shift.
                                  properties:
                                    end:
                                      description: End is the local time at which
                                        work goes on.
                                      type: string
                                    start:
                                      description: Start is a local time, such as
                                        "12:00".
                                      type: string
                                  required:
                                  - end
                                  - start
                                  type: object
                                type: array
                              capacity:
                                description: Capacity is how much of a resource is
                                  there in this shift. The default is all of it. Only
                                  for a resource's shifts.
                                format: int32
                                maximum: 2147483647
                                minimum: 0
                                type: integer
                              days:
                                description: |-
                                  Days are the weekdays on which the shift starts, such as Mon, Monday or Mon-Fri. The default is every day.
                                  Beside a pattern, they keep only its shifts on those days.
                                items:
                                  type: string
                                type: array
                              end:
                                description: End is the local time at which work ends.
                                  One that is not after start lies on the next day.
                                type: string
                              pattern:
                                description: Pattern stands for the shifts of one
                                  of the instance's shiftPatterns, in place of start,
                                  end and breaks.
                                type: string
                              start:
                                description: Start is the local time at which work
                                  starts, such as "06:00".
                                type: string
                              weeks:
                                description: Weeks are those in which the shift starts.
                                  The default is every week.
                                properties:
                                  every:
                                    description: Every is 2 for every other week.
                                    format: int32
                                    maximum: 60
                                    minimum: 1
                                    type: integer
                                  including:
                                    description: Including is a day in one of the
                                      weeks, such as 2027-03-01.
                                    type: string
                                required:
                                - every
                                - including
                                type: object
                            type: object
                          type: array
                        skills:
                          description: Skills are the needs by skill that the resource
                            can meet.
                          items:
                            minLength: 1
                            type: string
                          type: array
                        weeklyDowntime:
                          description: WeeklyDowntime is taken out of the resource's
                            shifts, or of the shop's. Needs a clock.
                          items:
                            description: WeeklyPeriod is a time that returns every
                              week, or every few weeks.
                            properties:
                              days:
                                description: Days are the weekdays on which the period
                                  starts. The default is every day.
                                items:
                                  type: string
                                type: array
                              end:
                                description: End is a local time. One that is not
                                  after start lies on the next day.
                                type: string
                              start:
                                description: Start is a local time, such as "13:00".
                                type: string
                              weeks:
                                description: Weeks are those in which the period starts.
                                  The default is every week.
                                properties:
                                  every:
                                    description: Every is 2 for every other week.
                                    format: int32
                                    maximum: 60
                                    minimum: 1
                                    type: integer
                                  including:
                                    description: Including is a day in one of the
                                      weeks, such as 2027-03-01.
                                    type: string
                                required:
                                - every
                                - including
                                type: object
                            required:
                            - end
                            - start
                            type: object
                          type: array
                      required:
                      - name
                      type: object
                    type: array
                  shiftPatterns:
                    description: ShiftPatterns are named shifts, to which an entry
                      in any list of shifts may refer. Needs a clock.
                    items:
                      description: ShiftPattern names shifts, so that machines, people
                        and the shop can refer to them.
                      properties:
                        name:
                          description: Name is what a shift's pattern says.
                          minLength: 1
                          type: string
                        shifts:
                          description: Shifts have their own start and end, and no
                            pattern or capacity.
                          items:
                            description: Shift is a stretch of working time that repeats
                              every week, or every few weeks. Give start and end,
                              or a pattern.
                            properties:
                              breaks:
                                description: Breaks are the times within the shift
                                  at which work pauses.
                                items:
                                  description: Break is a pause within a shift.
                                  properties:
                                    end:
                                      description: End is the local time at which
                                        work goes on.
                                      type: string
                                    start:
                                      description: Start is a local time, such as
                                        "12:00".
                                      type: string
                                  required:
                                  - end
                                  - start
                                  type: object
                                type: array
                              capacity:
                                description: Capacity is how much of a resource is
                                  there in this shift. The default is all of it. Only
                                  for a resource's shifts.
                                format: int32
                                maximum: 2147483647
                                minimum: 0
                                type: integer
                              days:
                                description: |-
                                  Days are the weekdays on which the shift starts, such as Mon, Monday or Mon-Fri. The default is every day.
                                  Beside a pattern, they keep only its shifts on those days.
                                items:
                                  type: string
                                type: array
                              end:
                                description: End is the local time at which work ends.
                                  One that is not after start lies on the next day.
                                type: string
                              pattern:
                                description: Pattern stands for the shifts of one
                                  of the instance's shiftPatterns, in place of start,
                                  end and breaks.
                                type: string
                              start:
                                description: Start is the local time at which work
                                  starts, such as "06:00".
                                type: string
                              weeks:
                                description: Weeks are those in which the shift starts.
                                  The default is every week.
                                properties:
                                  every:
                                    description: Every is 2 for every other week.
                                    format: int32
                                    maximum: 60
                                    minimum: 1
                                    type: integer
                                  including:
                                    description: Including is a day in one of the
                                      weeks, such as 2027-03-01.
                                    type: string
                                required:
                                - every
                                - including
                                type: object
                            type: object
                          minItems: 1
                          type: array
                      required:
                      - name
                      - shifts
                      type: object
                    type: array
                  shifts:
                    description: Shifts are the weekly working hours of every machine
                      that has none of its own. Needs a clock.
                    items:
                      description: Shift is a stretch of working time that repeats
                        every week, or every few weeks. Give start and end, or a pattern.
                      properties:
                        breaks:
                          description: Breaks are the times within the shift at which
                            work pauses.
                          items:
                            description: Break is a pause within a shift.
                            properties:
                              end:
                                description: End is the local time at which work goes
                                  on.
                                type: string
                              start:
                                description: Start is a local time, such as "12:00".
                                type: string
                            required:
                            - end
                            - start
                            type: object
                          type: array
                        capacity:
                          description: Capacity is how much of a resource is there
                            in this shift. The default is all of it. Only for a resource's
                            shifts.
                          format: int32
                          maximum: 2147483647
                          minimum: 0
                          type: integer
                        days:
                          description: |-
                            Days are the weekdays on which the shift starts, such as Mon, Monday or Mon-Fri. The default is every day.
                            Beside a pattern, they keep only its shifts on those days.
                          items:
                            type: string
                          type: array
                        end:
                          description: End is the local time at which work ends. One
                            that is not after start lies on the next day.
                          type: string
                        pattern:
                          description: Pattern stands for the shifts of one of the
                            instance's shiftPatterns, in place of start, end and breaks.
                          type: string
                        start:
                          description: Start is the local time at which work starts,
                            such as "06:00".
                          type: string
                        weeks:
                          description: Weeks are those in which the shift starts.
                            The default is every week.
                          properties:
                            every:
                              description: Every is 2 for every other week.
                              format: int32
                              maximum: 60
                              minimum: 1
                              type: integer
                            including:
                              description: Including is a day in one of the weeks,
                                such as 2027-03-01.
                              type: string
                          required:
                          - every
                          - including
                          type: object
                      type: object
                    type: array
                  text:
                    description: Text is an instance in any text format that the jobshop
                      command reads.
                    minLength: 1
                    type: string
                type: object
                x-kubernetes-validations:
                - message: exactly one of the fields in [jobs text configMapKeyRef]
                    must be set
                  rule: (has(self.jobs)?1:0)+(has(self.text)?1:0)+(has(self.configMapKeyRef)?1:0)
                    == 1
              job:
                description: Job labels and annotates the Kubernetes Jobs that run
                  the solver pods, for instance for Kueue.
                properties:
                  annotations:
                    additionalProperties:
                      type: string
                    description: Annotations are added to the Jobs, but for those
                      that the operator and the Job controller set.
                    maxProperties: 64
                    type: object
                  labels:
                    additionalProperties:
                      type: string
                    description: Labels are added to the Jobs, but for those that
                      the operator and the Job controller set.
                    maxProperties: 64
                    type: object
                type: object
              justInTime:
                description: JustInTime starts work as late as it can without making
                  any order late, or a late one later.
                type: boolean
              lexicographic:
                description: Lexicographic minimises the objectives in their order,
                  in place of a Pareto set.
                type: boolean
              maxFailedSeeds:
                description: MaxFailedSeeds is how many seeds may fail before the
                  problem does. By default it fails only when all do.
                format: int32
                maximum: 2147483647
                minimum: 0
                type: integer
              objectives:
                description: Objectives are minimised. With several, the search looks
                  for their Pareto set. The default is makespan.
                items:
                  description: Objective is a quantity to minimise.
                  enum:
                  - makespan
                  - weightedTardiness
                  - totalFlowTime
                  - totalSetupTime
                  - totalWorkload
                  - maxWorkload
                  - lateJobs
                  - maxTardiness
                  - weightedFlowTime
                  type: string
                maxItems: 9
                type: array
                x-kubernetes-list-type: atomic
                x-kubernetes-validations:
                - message: an objective may be named only once
                  rule: self.all(a, self.exists_one(b, a == b))
              parallelism:
                description: |-
                  Parallelism is the most solver pods that run at once. The default is all seeds. The administrator's cap
                  applies on top.
                format: int32
                maximum: 2147483647
                minimum: 1
                type: integer
              pod:
                description: Pod places and sizes the solver pods.
                properties:
                  affinity:
                    description: Affinity of the solver pods.
                    properties:
                      nodeAffinity:
                        description: Describes node affinity scheduling rules for
                          the pod.
                        properties:
                          preferredDuringSchedulingIgnoredDuringExecution:
                            description: |-
                              The scheduler will prefer to schedule pods to nodes that satisfy
                              the affinity expressions specified by this field, but it may choose
                              a node that violates one or more of the expressions. The node that is
                              most preferred is the one with the greatest sum of weights, i.e.
                              for each node that meets all of the scheduling requirements (resource
                              request, requiredDuringScheduling affinity expressions, etc.),
                              compute a sum by iterating through the elements of this field and adding
                              "weight" to the sum if the node matches the corresponding matchExpressions; the
                              node(s) with the highest sum are the most preferred.
                            items:
                              description: |-
                                An empty preferred scheduling term matches all objects with implicit weight 0
                                (i.e. it's a no-op). A null preferred scheduling term matches no objects (i.e. is also a no-op).
                              properties:
                                preference:
                                  description: A node selector term, associated with
                                    the corresponding weight.
                                  properties:
                                    matchExpressions:
                                      description: A list of node selector requirements
                                        by node's labels.
                                      items:
                                        description: |-
                                          A node selector requirement is a selector that contains values, a key, and an operator
                                          that relates the key and values.
                                        properties:
                                          key:
                                            description: The label key that the selector
                                              applies to.
                                            type: string
                                          operator:
                                            description: |-
                                              Represents a key's relationship to a set of values.
                                              Valid operators are In, NotIn, Exists, DoesNotExist. Gt, and Lt.
                                            type: string
                                          values:
                                            description: |-
                                              An array of string values. If the operator is In or NotIn,
                                              the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                              the values array must be empty. If the operator is Gt or Lt, the values
                                              array must have a single element, which will be interpreted as an integer.
                                              This array is replaced during a strategic merge patch.
                                            items:
                                              type: string
                                            type: array
                                            x-kubernetes-list-type: atomic
                                        required:
                                        - key
                                        - operator
                                        type: object
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    matchFields:
                                      description: A list of node selector requirements
                                        by node's fields.
                                      items:
                                        description: |-
                                          A node selector requirement is a selector that contains values, a key, and an operator
                                          that relates the key and values.
                                        properties:
                                          key:
                                            description: The label key that the selector
                                              applies to.
                                            type: string
                                          operator:
                                            description: |-
                                              Represents a key's relationship to a set of values.
                                              Valid operators are In, NotIn, Exists, DoesNotExist. Gt, and Lt.
                                            type: string
                                          values:
                                            description: |-
                                              An array of string values. If the operator is In or NotIn,
                                              the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                              the values array must be empty. If the operator is Gt or Lt, the values
                                              array must have a single element, which will be interpreted as an integer.
                                              This array is replaced during a strategic merge patch.
                                            items:
                                              type: string
                                            type: array
                                            x-kubernetes-list-type: atomic
                                        required:
                                        - key
                                        - operator
                                        type: object
                                      type: array
                                      x-kubernetes-list-type: atomic
                                  type: object
                                  x-kubernetes-map-type: atomic
                                weight:
                                  description: Weight associated with matching the
                                    corresponding nodeSelectorTerm, in the range 1-100.
                                  format: int32
                                  type: integer
                              required:
                              - preference
                              - weight
                              type: object
                            type: array
                            x-kubernetes-list-type: atomic
                          requiredDuringSchedulingIgnoredDuringExecution:
                            description: |-
                              If the affinity requirements specified by this field are not met at
                              scheduling time, the pod will not be scheduled onto the node.
                              If the affinity requirements specified by this field cease to be met
                              at some point during pod execution (e.g. due to an update), the system
                              may or may not try to eventually evict the pod from its node.
                            properties:
                              nodeSelectorTerms:
                                description: Required. A list of node selector terms.
                                  The terms are ORed.
                                items:
                                  description: |-
                                    A null or empty node selector term matches no objects. The requirements of
                                    them are ANDed.
                                    The TopologySelectorTerm type implements a subset of the NodeSelectorTerm.
                                  properties:
                                    matchExpressions:
                                      description: A list of node selector requirements
                                        by node's labels.
                                      items:
                                        description: |-
                                          A node selector requirement is a selector that contains values, a key, and an operator
                                          that relates the key and values.
                                        properties:
                                          key:
                                            description: The label key that the selector
                                              applies to.
                                            type: string
                                          operator:
                                            description: |-
                                              Represents a key's relationship to a set of values.
                                              Valid operators are In, NotIn, Exists, DoesNotExist. Gt, and Lt.
                                            type: string
                                          values:
                                            description: |-
                                              An array of string values. If the operator is In or NotIn,
                                              the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                              the values array must be empty. If the operator is Gt or Lt, the values
                                              array must have a single element, which will be interpreted as an integer.
                                              This array is replaced during a strategic merge patch.
                                            items:
                                              type: string
                                            type: array
                                            x-kubernetes-list-type: atomic
                                        required:
                                        - key
                                        - operator
                                        type: object
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    matchFields:
                                      description: A list of node selector requirements
                                        by node's fields.
                                      items:
                                        description: |-
                                          A node selector requirement is a selector that contains values, a key, and an operator
                                          that relates the key and values.
                                        properties:
                                          key:
                                            description: The label key that the selector
                                              applies to.
                                            type: string
                                          operator:
                                            description: |-
                                              Represents a key's relationship to a set of values.
                                              Valid operators are In, NotIn, Exists, DoesNotExist. Gt, and Lt.
                                            type: string
                                          values:
                                            description: |-
                                              An array of string values. If the operator is In or NotIn,
                                              the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                              the values array must be empty. If the operator is Gt or Lt, the values
                                              array must have a single element, which will be interpreted as an integer.
                                              This array is replaced during a strategic merge patch.
                                            items:
                                              type: string
                                            type: array
                                            x-kubernetes-list-type: atomic
                                        required:
                                        - key
                                        - operator
                                        type: object
                                      type: array
                                      x-kubernetes-list-type: atomic
                                  type: object
                                  x-kubernetes-map-type: atomic
                                type: array
                                x-kubernetes-list-type: atomic
                            required:
                            - nodeSelectorTerms
                            type: object
                            x-kubernetes-map-type: atomic
                        type: object
                      podAffinity:
                        description: Describes pod affinity scheduling rules (e.g.
                          co-locate this pod in the same node, zone, etc. as some
                          other pod(s)).
                        properties:
                          preferredDuringSchedulingIgnoredDuringExecution:
                            description: |-
                              The scheduler will prefer to schedule pods to nodes that satisfy
                              the affinity expressions specified by this field, but it may choose
                              a node that violates one or more of the expressions. The node that is
                              most preferred is the one with the greatest sum of weights, i.e.
                              for each node that meets all of the scheduling requirements (resource
                              request, requiredDuringScheduling affinity expressions, etc.),
                              compute a sum by iterating through the elements of this field and adding
                              "weight" to the sum if the node has pods which matches the corresponding podAffinityTerm; the
                              node(s) with the highest sum are the most preferred.
                            items:
                              description: The weights of all of the matched WeightedPodAffinityTerm
                                fields are added per-node to find the most preferred
                                node(s)
                              properties:
                                podAffinityTerm:
                                  description: Required. A pod affinity term, associated
                                    with the corresponding weight.
                                  properties:
                                    labelSelector:
                                      description: |-
                                        A label query over a set of resources, in this case pods.
                                        If it's null, this PodAffinityTerm matches with no Pods.
                                      properties:
                                        matchExpressions:
                                          description: matchExpressions is a list
                                            of label selector requirements. The requirements
                                            are ANDed.
                                          items:
                                            description: |-
                                              A label selector requirement is a selector that contains values, a key, and an operator that
                                              relates the key and values.
                                            properties:
                                              key:
                                                description: key is the label key
                                                  that the selector applies to.
                                                type: string
                                              operator:
                                                description: |-
                                                  operator represents a key's relationship to a set of values.
                                                  Valid operators are In, NotIn, Exists and DoesNotExist.
                                                type: string
                                              values:
                                                description: |-
                                                  values is an array of string values. If the operator is In or NotIn,
                                                  the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                                  the values array must be empty. This array is replaced during a strategic
                                                  merge patch.
                                                items:
                                                  type: string
                                                type: array
                                                x-kubernetes-list-type: atomic
                                            required:
                                            - key
                                            - operator
                                            type: object
                                          type: array
                                          x-kubernetes-list-type: atomic
                                        matchLabels:
                                          additionalProperties:
                                            type: string
                                          description: |-
                                            matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                                            map is equivalent to an element of matchExpressions, whose key field is "key", the
                                            operator is "In", and the values array contains only "value". The requirements are ANDed.
                                          type: object
                                      type: object
                                      x-kubernetes-map-type: atomic
                                    matchLabelKeys:
                                      description: |-
                                        MatchLabelKeys is a set of pod label keys to select which pods will
                                        be taken into consideration. The keys are used to lookup values from the
                                        incoming pod labels, those key-value labels are merged with `labelSelector` as `key in (value)`
                                        to select the group of existing pods which pods will be taken into consideration
                                        for the incoming pod's pod (anti) affinity. Keys that don't exist in the incoming
                                        pod labels will be ignored. The default value is empty.
                                        The same key is forbidden to exist in both matchLabelKeys and labelSelector.
                                        Also, matchLabelKeys cannot be set when labelSelector isn't set.
                                      items:
                                        type: string
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    mismatchLabelKeys:
                                      description: |-
                                        MismatchLabelKeys is a set of pod label keys to select which pods will
                                        be taken into consideration. The keys are used to lookup values from the
                                        incoming pod labels, those key-value labels are merged with `labelSelector` as `key notin (value)`
                                        to select the group of existing pods which pods will be taken into consideration
                                        for the incoming pod's pod (anti) affinity. Keys that don't exist in the incoming
                                        pod labels will be ignored. The default value is empty.
                                        The same key is forbidden to exist in both mismatchLabelKeys and labelSelector.
                                        Also, mismatchLabelKeys cannot be set when labelSelector isn't set.
                                      items:
                                        type: string
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    namespaceSelector:
                                      description: |-
                                        A label query over the set of namespaces that the term applies to.
                                        The term is applied to the union of the namespaces selected by this field
                                        and the ones listed in the namespaces field.
                                        null selector and null or empty namespaces list means "this pod's namespace".
                                        An empty selector ({}) matches all namespaces.
                                      properties:
                                        matchExpressions:
                                          description: matchExpressions is a list
                                            of label selector requirements. The requirements
                                            are ANDed.
                                          items:
                                            description: |-
                                              A label selector requirement is a selector that contains values, a key, and an operator that
                                              relates the key and values.
                                            properties:
                                              key:
                                                description: key is the label key
                                                  that the selector applies to.
                                                type: string
                                              operator:
                                                description: |-
                                                  operator represents a key's relationship to a set of values.
                                                  Valid operators are In, NotIn, Exists and DoesNotExist.
                                                type: string
                                              values:
                                                description: |-
                                                  values is an array of string values. If the operator is In or NotIn,
                                                  the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                                  the values array must be empty. This array is replaced during a strategic
                                                  merge patch.
                                                items:
                                                  type: string
                                                type: array
                                                x-kubernetes-list-type: atomic
                                            required:
                                            - key
                                            - operator
                                            type: object
                                          type: array
                                          x-kubernetes-list-type: atomic
                                        matchLabels:
                                          additionalProperties:
                                            type: string
                                          description: |-
                                            matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                                            map is equivalent to an element of matchExpressions, whose key field is "key", the
                                            operator is "In", and the values array contains only "value". The requirements are ANDed.
                                          type: object
                                      type: object
                                      x-kubernetes-map-type: atomic
                                    namespaces:
                                      description: |-
                                        namespaces specifies a static list of namespace names that the term applies to.
                                        The term is applied to the union of the namespaces listed in this field
                                        and the ones selected by namespaceSelector.
                                        null or empty namespaces list and null namespaceSelector means "this pod's namespace".
                                      items:
                                        type: string
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    topologyKey:
                                      description: |-
                                        This pod should be co-located (affinity) or not co-located (anti-affinity) with the pods matching
                                        the labelSelector in the specified namespaces, where co-located is defined as running on a node
                                        whose value of the label with key topologyKey matches that of any node on which any of the
                                        selected pods is running.
                                        Empty topologyKey is not allowed.
                                      type: string
                                  required:
                                  - topologyKey
                                  type: object
                                weight:
                                  description: |-
                                    weight associated with matching the corresponding podAffinityTerm,
                                    in the range 1-100.
                                  format: int32
                                  type: integer
                              required:
                              - podAffinityTerm
                              - weight
                              type: object
                            type: array
                            x-kubernetes-list-type: atomic
                          requiredDuringSchedulingIgnoredDuringExecution:
                            description: |-
                              If the affinity requirements specified by this field are not met at
                              scheduling time, the pod will not be scheduled onto the node.
                              If the affinity requirements specified by this field cease to be met
                              at some point during pod execution (e.g. due to a pod label update), the
                              system may or may not try to eventually evict the pod from its node.
                              When there are multiple elements, the lists of nodes corresponding to each
                              podAffinityTerm are intersected, i.e. all terms must be satisfied.
                            items:
                              description: |-
                                Defines a set of pods (namely those matching the labelSelector
                                relative to the given namespace(s)) that this pod should be
                                co-located (affinity) or not co-located (anti-affinity) with,
                                where co-located is defined as running on a node whose value of
                                the label with key <topologyKey> matches that of any node on which
                                a pod of the set of pods is running
                              properties:
                                labelSelector:
                                  description: |-
                                    A label query over a set of resources, in this case pods.
                                    If it's null, this PodAffinityTerm matches with no Pods.
                                  properties:
                                    matchExpressions:
                                      description: matchExpressions is a list of label
                                        selector requirements. The requirements are
                                        ANDed.
                                      items:
                                        description: |-
                                          A label selector requirement is a selector that contains values, a key, and an operator that
                                          relates the key and values.
                                        properties:
                                          key:
                                            description: key is the label key that
                                              the selector applies to.
                                            type: string
                                          operator:
                                            description: |-
                                              operator represents a key's relationship to a set of values.
                                              Valid operators are In, NotIn, Exists and DoesNotExist.
                                            type: string
                                          values:
                                            description: |-
                                              values is an array of string values. If the operator is In or NotIn,
                                              the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                              the values array must be empty. This array is replaced during a strategic
                                              merge patch.
                                            items:
                                              type: string
                                            type: array
                                            x-kubernetes-list-type: atomic
                                        required:
                                        - key
                                        - operator
                                        type: object
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    matchLabels:
                                      additionalProperties:
                                        type: string
                                      description: |-
                                        matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                                        map is equivalent to an element of matchExpressions, whose key field is "key", the
                                        operator is "In", and the values array contains only "value". The requirements are ANDed.
                                      type: object
                                  type: object
                                  x-kubernetes-map-type: atomic
                                matchLabelKeys:
                                  description: |-
                                    MatchLabelKeys is a set of pod label keys to select which pods will
                                    be taken into consideration. The keys are used to lookup values from the
                                    incoming pod labels, those key-value labels are merged with `labelSelector` as `key in (value)`
                                    to select the group of existing pods which pods will be taken into consideration
                                    for the incoming pod's pod (anti) affinity. Keys that don't exist in the incoming
                                    pod labels will be ignored. The default value is empty.
                                    The same key is forbidden to exist in both matchLabelKeys and labelSelector.
                                    Also, matchLabelKeys cannot be set when labelSelector isn't set.
                                  items:
                                    type: string
                                  type: array
                                  x-kubernetes-list-type: atomic
                                mismatchLabelKeys:
                                  description: |-
                                    MismatchLabelKeys is a set of pod label keys to select which pods will
                                    be taken into consideration. The keys are used to lookup values from the
                                    incoming pod labels, those key-value labels are merged with `labelSelector` as `key notin (value)`
                                    to select the group of existing pods which pods will be taken into consideration
                                    for the incoming pod's pod (anti) affinity. Keys that don't exist in the incoming
                                    pod labels will be ignored. The default value is empty.
                                    The same key is forbidden to exist in both mismatchLabelKeys and labelSelector.
                                    Also, mismatchLabelKeys cannot be set when labelSelector isn't set.
                                  items:
                                    type: string
                                  type: array
                                  x-kubernetes-list-type: atomic
                                namespaceSelector:
                                  description: |-
                                    A label query over the set of namespaces that the term applies to.
                                    The term is applied to the union of the namespaces selected by this field
                                    and the ones listed in the namespaces field.
                                    null selector and null or empty namespaces list means "this pod's namespace".
                                    An empty selector ({}) matches all namespaces.
                                  properties:
                                    matchExpressions:
                                      description: matchExpressions is a list of label
                                        selector requirements. The requirements are
                                        ANDed.
                                      items:
                                        description: |-
                                          A label selector requirement is a selector that contains values, a key, and an operator that
                                          relates the key and values.
                                        properties:
                                          key:
                                            description: key is the label key that
                                              the selector applies to.
                                            type: string
                                          operator:
                                            description: |-
                                              operator represents a key's relationship to a set of values.
                                              Valid operators are In, NotIn, Exists and DoesNotExist.
                                            type: string
                                          values:
                                            description: |-
                                              values is an array of string values. If the operator is In or NotIn,
                                              the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                              the values array must be empty. This array is replaced during a strategic
                                              merge patch.
                                            items:
                                              type: string
                                            type: array
                                            x-kubernetes-list-type: atomic
                                        required:
                                        - key
                                        - operator
                                        type: object
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    matchLabels:
                                      additionalProperties:
                                        type: string
                                      description: |-
                                        matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                                        map is equivalent to an element of matchExpressions, whose key field is "key", the
                                        operator is "In", and the values array contains only "value". The requirements are ANDed.
                                      type: object
                                  type: object
                                  x-kubernetes-map-type: atomic
                                namespaces:
                                  description: |-
                                    namespaces specifies a static list of namespace names that the term applies to.
                                    The term is applied to the union of the namespaces listed in this field
                                    and the ones selected by namespaceSelector.
                                    null or empty namespaces list and null namespaceSelector means "this pod's namespace".
                                  items:
                                    type: string
                                  type: array
                                  x-kubernetes-list-type: atomic
                                topologyKey:
                                  description: |-
                                    This pod should be co-located (affinity) or not co-located (anti-affinity) with the pods matching
                                    the labelSelector in the specified namespaces, where co-located is defined as running on a node
                                    whose value of the label with key topologyKey matches that of any node on which any of the
                                    selected pods is running.
                                    Empty topologyKey is not allowed.
                                  type: string
                              required:
                              - topologyKey
                              type: object
                            type: array
                            x-kubernetes-list-type: atomic
                        type: object
                      podAntiAffinity:
                        description: Describes pod anti-affinity scheduling rules
                          (e.g. avoid putting this pod in the same node, zone, etc.
                          as some other pod(s)).
                        properties:
                          preferredDuringSchedulingIgnoredDuringExecution:
                            description: |-
                              The scheduler will prefer to schedule pods to nodes that satisfy
                              the anti-affinity expressions specified by this field, but it may choose
                              a node that violates one or more of the expressions. The node that is
                              most preferred is the one with the greatest sum of weights, i.e.
                              for each node that meets all of the scheduling requirements (resource
                              request, requiredDuringScheduling anti-affinity expressions, etc.),
                              compute a sum by iterating through the elements of this field and subtracting
                              "weight" from the sum if the node has pods which matches the corresponding podAffinityTerm; the
                              node(s) with the highest sum are the most preferred.
                            items:
                              description: The weights of all of the matched WeightedPodAffinityTerm
                                fields are added per-node to find the most preferred
                                node(s)
                              properties:
                                podAffinityTerm:
                                  description: Required. A pod affinity term, associated
                                    with the corresponding weight.
                                  properties:
                                    labelSelector:
                                      description: |-
                                        A label query over a set of resources, in this case pods.
                                        If it's null, this PodAffinityTerm matches with no Pods.
                                      properties:
                                        matchExpressions:
                                          description: matchExpressions is a list
                                            of label selector requirements. The requirements
                                            are ANDed.
                                          items:
                                            description: |-
                                              A label selector requirement is a selector that contains values, a key, and an operator that
                                              relates the key and values.
                                            properties:
                                              key:
                                                description: key is the label key
                                                  that the selector applies to.
                                                type: string
                                              operator:
                                                description: |-
                                                  operator represents a key's relationship to a set of values.
                                                  Valid operators are In, NotIn, Exists and DoesNotExist.
                                                type: string
                                              values:
                                                description: |-
                                                  values is an array of string values. If the operator is In or NotIn,
                                                  the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                                  the values array must be empty. This array is replaced during a strategic
                                                  merge patch.
                                                items:
                                                  type: string
                                                type: array
                                                x-kubernetes-list-type: atomic
                                            required:
                                            - key
                                            - operator
                                            type: object
                                          type: array
                                          x-kubernetes-list-type: atomic
                                        matchLabels:
                                          additionalProperties:
                                            type: string
                                          description: |-
                                            matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                                            map is equivalent to an element of matchExpressions, whose key field is "key", the
                                            operator is "In", and the values array contains only "value". The requirements are ANDed.
                                          type: object
                                      type: object
                                      x-kubernetes-map-type: atomic
                                    matchLabelKeys:
                                      description: |-
                                        MatchLabelKeys is a set of pod label keys to select which pods will
                                        be taken into consideration. The keys are used to lookup values from the
                                        incoming pod labels, those key-value labels are merged with `labelSelector` as `key in (value)`
                                        to select the group of existing pods which pods will be taken into consideration
                                        for the incoming pod's pod (anti) affinity. Keys that don't exist in the incoming
                                        pod labels will be ignored. The default value is empty.
                                        The same key is forbidden to exist in both matchLabelKeys and labelSelector.
                                        Also, matchLabelKeys cannot be set when labelSelector isn't set.
                                      items:
                                        type: string
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    mismatchLabelKeys:
                                      description: |-
                                        MismatchLabelKeys is a set of pod label keys to select which pods will
                                        be taken into consideration. The keys are used to lookup values from the
                                        incoming pod labels, those key-value labels are merged with `labelSelector` as `key notin (value)`
                                        to select the group of existing pods which pods will be taken into consideration
                                        for the incoming pod's pod (anti) affinity. Keys that don't exist in the incoming
                                        pod labels will be ignored. The default value is empty.
                                        The same key is forbidden to exist in both mismatchLabelKeys and labelSelector.
                                        Also, mismatchLabelKeys cannot be set when labelSelector isn't set.
                                      items:
                                        type: string
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    namespaceSelector:
                                      description: |-
                                        A label query over the set of namespaces that the term applies to.
                                        The term is applied to the union of the namespaces selected by this field
                                        and the ones listed in the namespaces field.
                                        null selector and null or empty namespaces list means "this pod's namespace".
                                        An empty selector ({}) matches all namespaces.
                                      properties:
                                        matchExpressions:
                                          description: matchExpressions is a list
                                            of label selector requirements. The requirements
                                            are ANDed.
                                          items:
                                            description: |-
                                              A label selector requirement is a selector that contains values, a key, and an operator that
                                              relates the key and values.
                                            properties:
                                              key:
                                                description: key is the label key
                                                  that the selector applies to.
                                                type: string
                                              operator:
                                                description: |-
                                                  operator represents a key's relationship to a set of values.
                                                  Valid operators are In, NotIn, Exists and DoesNotExist.
                                                type: string
                                              values:
                                                description: |-
                                                  values is an array of string values. If the operator is In or NotIn,
                                                  the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                                  the values array must be empty. This array is replaced during a strategic
                                                  merge patch.
                                                items:
                                                  type: string
                                                type: array
                                                x-kubernetes-list-type: atomic
                                            required:
                                            - key
                                            - operator
                                            type: object
                                          type: array
                                          x-kubernetes-list-type: atomic
                                        matchLabels:
                                          additionalProperties:
                                            type: string
                                          description: |-
                                            matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                                            map is equivalent to an element of matchExpressions, whose key field is "key", the
                                            operator is "In", and the values array contains only "value". The requirements are ANDed.
                                          type: object
                                      type: object
                                      x-kubernetes-map-type: atomic
                                    namespaces:
                                      description: |-
                                        namespaces specifies a static list of namespace names that the term applies to.
                                        The term is applied to the union of the namespaces listed in this field
                                        and the ones selected by namespaceSelector.
                                        null or empty namespaces list and null namespaceSelector means "this pod's namespace".
                                      items:
                                        type: string
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    topologyKey:
                                      description: |-
                                        This pod should be co-located (affinity) or not co-located (anti-affinity) with the pods matching
                                        the labelSelector in the specified namespaces, where co-located is defined as running on a node
                                        whose value of the label with key topologyKey matches that of any node on which any of the
                                        selected pods is running.
                                        Empty topologyKey is not allowed.
                                      type: string
                                  required:
                                  - topologyKey
                                  type: object
                                weight:
                                  description: |-
                                    weight associated with matching the corresponding podAffinityTerm,
                                    in the range 1-100.
                                  format: int32
                                  type: integer
                              required:
                              - podAffinityTerm
                              - weight
                              type: object
                            type: array
                            x-kubernetes-list-type: atomic
                          requiredDuringSchedulingIgnoredDuringExecution:
                            description: |-
                              If the anti-affinity requirements specified by this field are not met at
                              scheduling time, the pod will not be scheduled onto the node.
                              If the anti-affinity requirements specified by this field cease to be met
                              at some point during pod execution (e.g. due to a pod label update), the
                              system may or may not try to eventually evict the pod from its node.
                              When there are multiple elements, the lists of nodes corresponding to each
                              podAffinityTerm are intersected, i.e. all terms must be satisfied.
                            items:
                              description: |-
                                Defines a set of pods (namely those matching the labelSelector
                                relative to the given namespace(s)) that this pod should be
                                co-located (affinity) or not co-located (anti-affinity) with,
                                where co-located is defined as running on a node whose value of
                                the label with key <topologyKey> matches that of any node on which
                                a pod of the set of pods is running
                              properties:
                                labelSelector:
                                  description: |-
                                    A label query over a set of resources, in this case pods.
                                    If it's null, this PodAffinityTerm matches with no Pods.
                                  properties:
                                    matchExpressions:
                                      description: matchExpressions is a list of label
                                        selector requirements. The requirements are
                                        ANDed.
                                      items:
                                        description: |-
                                          A label selector requirement is a selector that contains values, a key, and an operator that
                                          relates the key and values.
                                        properties:
                                          key:
                                            description: key is the label key that
                                              the selector applies to.
                                            type: string
                                          operator:
                                            description: |-
                                              operator represents a key's relationship to a set of values.
                                              Valid operators are In, NotIn, Exists and DoesNotExist.
                                            type: string
                                          values:
                                            description: |-
                                              values is an array of string values. If the operator is In or NotIn,
                                              the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                              the values array must be empty. This array is replaced during a strategic
                                              merge patch.
                                            items:
                                              type: string
                                            type: array
                                            x-kubernetes-list-type: atomic
                                        required:
                                        - key
                                        - operator
                                        type: object
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    matchLabels:
                                      additionalProperties:
                                        type: string
                                      description: |-
                                        matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                                        map is equivalent to an element of matchExpressions, whose key field is "key", the
                                        operator is "In", and the values array contains only "value". The requirements are ANDed.
                                      type: object
                                  type: object
                                  x-kubernetes-map-type: atomic
                                matchLabelKeys:
                                  description: |-
                                    MatchLabelKeys is a set of pod label keys to select which pods will
                                    be taken into consideration. The keys are used to lookup values from the
                                    incoming pod labels, those key-value labels are merged with `labelSelector` as `key in (value)`
                                    to select the group of existing pods which pods will be taken into consideration
                                    for the incoming pod's pod (anti) affinity. Keys that don't exist in the incoming
                                    pod labels will be ignored. The default value is empty.
                                    The same key is forbidden to exist in both matchLabelKeys and labelSelector.
                                    Also, matchLabelKeys cannot be set when labelSelector isn't set.
                                  items:
                                    type: string
                                  type: array
                                  x-kubernetes-list-type: atomic
                                mismatchLabelKeys:
                                  description: |-
                                    MismatchLabelKeys is a set of pod label keys to select which pods will
                                    be taken into consideration. The keys are used to lookup values from the
                                    incoming pod labels, those key-value labels are merged with `labelSelector` as `key notin (value)`
                                    to select the group of existing pods which pods will be taken into consideration
                                    for the incoming pod's pod (anti) affinity. Keys that don't exist in the incoming
                                    pod labels will be ignored. The default value is empty.
                                    The same key is forbidden to exist in both mismatchLabelKeys and labelSelector.
                                    Also, mismatchLabelKeys cannot be set when labelSelector isn't set.
                                  items:
                                    type: string
                                  type: array
                                  x-kubernetes-list-type: atomic
                                namespaceSelector:
                                  description: |-
                                    A label query over the set of namespaces that the term applies to.
                                    The term is applied to the union of the namespaces selected by this field
                                    and the ones listed in the namespaces field.
                                    null selector and null or empty namespaces list means "this pod's namespace".
                                    An empty selector ({}) matches all namespaces.
                                  properties:
                                    matchExpressions:
                                      description: matchExpressions is a list of label
                                        selector requirements. The requirements are
                                        ANDed.
                                      items:
                                        description: |-
                                          A label selector requirement is a selector that contains values, a key, and an operator that
                                          relates the key and values.
                                        properties:
                                          key:
                                            description: key is the label key that
                                              the selector applies to.
                                            type: string
                                          operator:
                                            description: |-
                                              operator represents a key's relationship to a set of values.
                                              Valid operators are In, NotIn, Exists and DoesNotExist.
                                            type: string
                                          values:
                                            description: |-
                                              values is an array of string values. If the operator is In or NotIn,
                                              the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                              the values array must be empty. This array is replaced during a strategic
                                              merge patch.
                                            items:
                                              type: string
                                            type: array
                                            x-kubernetes-list-type: atomic
                                        required:
                                        - key
                                        - operator
                                        type: object
                                      type: array
                                      x-kubernetes-list-type: atomic
                                    matchLabels:
                                      additionalProperties:
                                        type: string
                                      description: |-
                                        matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                                        map is equivalent to an element of matchExpressions, whose key field is "key", the
                                        operator is "In", and the values array contains only "value". The requirements are ANDed.
                                      type: object
                                  type: object
                                  x-kubernetes-map-type: atomic
                                namespaces:
                                  description: |-
                                    namespaces specifies a static list of namespace names that the term applies to.
                                    The term is applied to the union of the namespaces listed in this field
                                    and the ones selected by namespaceSelector.
                                    null or empty namespaces list and null namespaceSelector means "this pod's namespace".
                                  items:
                                    type: string
                                  type: array
                                  x-kubernetes-list-type: atomic
                                topologyKey:
                                  description: |-
                                    This pod should be co-located (affinity) or not co-located (anti-affinity) with the pods matching
                                    the labelSelector in the specified namespaces, where co-located is defined as running on a node
                                    whose value of the label with key topologyKey matches that of any node on which any of the
                                    selected pods is running.
                                    Empty topologyKey is not allowed.
                                  type: string
                              required:
                              - topologyKey
                              type: object
                            type: array
                            x-kubernetes-list-type: atomic
                        type: object
                    type: object
                    x-kubernetes-validations:
                    - message: a weight of nodeAffinity is from 1 to 100
                      rule: '!has(self.nodeAffinity) || !has(self.nodeAffinity.preferredDuringSchedulingIgnoredDuringExecution)
                        || self.nodeAffinity.preferredDuringSchedulingIgnoredDuringExecution.all(t,
                        t.weight >= 1 && t.weight <= 100)'
                    - message: a weight of podAffinity is from 1 to 100
                      rule: '!has(self.podAffinity) || !has(self.podAffinity.preferredDuringSchedulingIgnoredDuringExecution)
                        || self.podAffinity.preferredDuringSchedulingIgnoredDuringExecution.all(t,
                        t.weight >= 1 && t.weight <= 100)'
                    - message: a weight of podAntiAffinity is from 1 to 100
                      rule: '!has(self.podAntiAffinity) || !has(self.podAntiAffinity.preferredDuringSchedulingIgnoredDuringExecution)
                        || self.podAntiAffinity.preferredDuringSchedulingIgnoredDuringExecution.all(t,
                        t.weight >= 1 && t.weight <= 100)'
                  annotations:
                    additionalProperties:
                      type: string
                    description: Annotations are added to the solver pods, but for
                      those that the operator and the Job controller set.
                    maxProperties: 64
                    type: object
                  labels:
                    additionalProperties:
                      type: string
                    description: |-
                      Labels are added to the solver pods, but for those that the operator and the Job controller set.
                      kueue.x-k8s.io/queue-name also reaches the Job.
                    maxProperties: 64
                    type: object
                  nodeSelector:
                    additionalProperties:
                      type: string
                    description: NodeSelector limits the nodes that run solver pods.
                      It is laid over the administrator's.
                    maxProperties: 64
                    type: object
                  priorityClassName:
                    description: PriorityClassName of the solver pods.
                    maxLength: 253
                    type: string
                  resources:
                    description: |-
                      Resources of the solver container. By default it requests one CPU, and memory by the instance's size.
                      The solver runs a thread for each whole CPU of its limit, or without a limit of its request.
                    properties:
                      limits:
                        description: Limits are the most that the container may use.
                        properties:
                          cpu:
                            allOf:
                            - pattern: ^(\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))(([KMGTPE]i)|[numkMGTPE]|([eE](\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))))?$
                            - pattern: ^[0-9]{0,15}[.]?[0-9]{1,9}([KMGTP]i|[mkMGTP]|[eE][0-9])?$
                            anyOf:
                            - type: integer
                            - type: string
                            description: CPU in cores, such as 2 or 500m.
                            x-kubernetes-int-or-string: true
                          ephemeral-storage:
                            allOf:
                            - pattern: ^(\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))(([KMGTPE]i)|[numkMGTPE]|([eE](\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))))?$
                            - pattern: ^[0-9]{0,15}[.]?[0-9]{1,9}([KMGTP]i|[mkMGTP]|[eE][0-9])?$
                            anyOf:
                            - type: integer
                            - type: string
                            description: EphemeralStorage in bytes. The solver writes
                              no files, but a quota may ask for it.
                            x-kubernetes-int-or-string: true
                          memory:
                            allOf:
                            - pattern: ^(\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))(([KMGTPE]i)|[numkMGTPE]|([eE](\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))))?$
                            - pattern: ^[0-9]{0,15}[.]?[0-9]{1,9}([KMGTP]i|[mkMGTP]|[eE][0-9])?$
                            anyOf:
                            - type: integer
                            - type: string
                            description: Memory in bytes, such as 256Mi.
                            x-kubernetes-int-or-string: true
                        type: object
                      requests:
                        description: Requests are reserved for the container.
                        properties:
                          cpu:
                            allOf:
                            - pattern: ^(\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))(([KMGTPE]i)|[numkMGTPE]|([eE](\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))))?$
                            - pattern: ^[0-9]{0,15}[.]?[0-9]{1,9}([KMGTP]i|[mkMGTP]|[eE][0-9])?$
                            anyOf:
                            - type: integer
                            - type: string
                            description: CPU in cores, such as 2 or 500m.
                            x-kubernetes-int-or-string: true
                          ephemeral-storage:
                            allOf:
                            - pattern: ^(\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))(([KMGTPE]i)|[numkMGTPE]|([eE](\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))))?$
                            - pattern: ^[0-9]{0,15}[.]?[0-9]{1,9}([KMGTP]i|[mkMGTP]|[eE][0-9])?$
                            anyOf:
                            - type: integer
                            - type: string
                            description: EphemeralStorage in bytes. The solver writes
                              no files, but a quota may ask for it.
                            x-kubernetes-int-or-string: true
                          memory:
                            allOf:
                            - pattern: ^(\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))(([KMGTPE]i)|[numkMGTPE]|([eE](\+|-)?(([0-9]+(\.[0-9]*)?)|(\.[0-9]+))))?$
                            - pattern: ^[0-9]{0,15}[.]?[0-9]{1,9}([KMGTP]i|[mkMGTP]|[eE][0-9])?$
                            anyOf:
                            - type: integer
                            - type: string
                            description: Memory in bytes, such as 256Mi.
                            x-kubernetes-int-or-string: true
                        type: object
                    type: object
                  tolerations:
                    description: Tolerations of the solver pods, beside the administrator's.
                    items:
                      description: |-
                        The pod this Toleration is attached to tolerates any taint that matches
                        the triple <key,value,effect> using the matching operator <operator>.
                      properties:
                        effect:
                          description: |-
                            Effect indicates the taint effect to match. Empty means match all taint effects.
                            When specified, allowed values are NoSchedule, PreferNoSchedule and NoExecute.
                          type: string
                        key:
                          description: |-
                            Key is the taint key that the toleration applies to. Empty means match all taint keys.
                            If the key is empty, operator must be Exists; this combination means to match all values and all keys.
                          type: string
                        operator:
                          description: |-
                            Operator represents a key's relationship to the value.
                            Valid operators are Exists, Equal, Lt, and Gt. Defaults to Equal.
                            Exists is equivalent to wildcard for value, so that a pod can
                            tolerate all taints of a particular category.
                            Lt and Gt perform numeric comparisons (requires feature gate TaintTolerationComparisonOperators).
                          type: string
                        tolerationSeconds:
                          description: |-
                            TolerationSeconds represents the period of time the toleration (which must be
                            of effect NoExecute, otherwise this field is ignored) tolerates the taint. By default,
                            it is not set, which means tolerate the taint forever (do not evict). Zero and
                            negative values will be treated as 0 (evict immediately) by the system.
                          format: int64
                          type: integer
                        value:
                          description: |-
                            Value is the taint value the toleration matches to.
                            If the operator is Exists, the value should be empty, otherwise just a regular string.
                          type: string
                      type: object
                    maxItems: 64
                    type: array
                    x-kubernetes-list-type: atomic
                  topologySpreadConstraints:
                    description: TopologySpreadConstraints of the solver pods. One
                      without a labelSelector spreads the pods of this sweep.
                    items:
                      description: TopologySpreadConstraint specifies how to spread
                        matching pods among the given topology.
                      properties:
                        labelSelector:
                          description: |-
                            LabelSelector is used to find matching pods.
                            Pods that match this label selector are counted to determine the number of pods
                            in their corresponding topology domain.
                          properties:
                            matchExpressions:
                              description: matchExpressions is a list of label selector
                                requirements. The requirements are ANDed.
                              items:
                                description: |-
                                  A label selector requirement is a selector that contains values, a key, and an operator that
                                  relates the key and values.
                                properties:
                                  key:
                                    description: key is the label key that the selector
                                      applies to.
                                    type: string
                                  operator:
                                    description: |-
                                      operator represents a key's relationship to a set of values.
                                      Valid operators are In, NotIn, Exists and DoesNotExist.
                                    type: string
                                  values:
                                    description: |-
                                      values is an array of string values. If the operator is In or NotIn,
                                      the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                      the values array must be empty. This array is replaced during a strategic
                                      merge patch.
                                    items:
                                      type: string
                                    type: array
                                    x-kubernetes-list-type: atomic
                                required:
                                - key
                                - operator
                                type: object
                              type: array
                              x-kubernetes-list-type: atomic
                            matchLabels:
                              additionalProperties:
                                type: string
                              description: |-
                                matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                                map is equivalent to an element of matchExpressions, whose key field is "key", the
                                operator is "In", and the values array contains only "value". The requirements are ANDed.
                              type: object
                          type: object
                          x-kubernetes-map-type: atomic
                        matchLabelKeys:
                          description: |-
                            MatchLabelKeys is a set of pod label keys to select the pods over which
                            spreading will be calculated. The keys are used to lookup values from the
                            incoming pod labels, those key-value labels are ANDed with labelSelector
                            to select the group of existing pods over which spreading will be calculated
                            for the incoming pod. The same key is forbidden to exist in both MatchLabelKeys and LabelSelector.
                            MatchLabelKeys cannot be set when LabelSelector isn't set.
                            Keys that don't exist in the incoming pod labels will
                            be ignored. A null or empty list means only match against labelSelector.

                            This is a beta field and requires the MatchLabelKeysInPodTopologySpread feature gate to be enabled (enabled by default).
                          items:
                            type: string
                          type: array
                          x-kubernetes-list-type: atomic
                        maxSkew:
                          description: |-
                            MaxSkew describes the degree to which pods may be unevenly distributed.
                            When `whenUnsatisfiable=DoNotSchedule`, it is the maximum permitted difference
                            between the number of matching pods in the target topology and the global minimum.
                            The global minimum is the minimum number of matching pods in an eligible domain
                            or zero if the number of eligible domains is less than MinDomains.
                            For example, in a 3-zone cluster, MaxSkew is set to 1, and pods with the same
                            labelSelector spread as 2/2/1:
                            In this case, the global minimum is 1.
                            | zone1 | zone2 | zone3 |
                            |  P P  |  P P  |   P   |
                            - if MaxSkew is 1, incoming pod can only be scheduled to zone3 to become 2/2/2;
                            scheduling it onto zone1(zone2) would make the ActualSkew(3-1) on zone1(zone2)
                            violate MaxSkew(1).
                            - if MaxSkew is 2, incoming pod can be scheduled onto any zone.
                            When `whenUnsatisfiable=ScheduleAnyway`, it is used to give higher precedence
                            to topologies that satisfy it.
                            It's a required field. Default value is 1 and 0 is not allowed.
                          format: int32
                          type: integer
                        minDomains:
                          description: |-
                            MinDomains indicates a minimum number of eligible domains.
                            When the number of eligible domains with matching topology keys is less than minDomains,
                            Pod Topology Spread treats "global minimum" as 0, and then the calculation of Skew is performed.
                            And when the number of eligible domains with matching topology keys equals or greater than minDomains,
                            this value has no effect on scheduling.
                            As a result, when the number of eligible domains is less than minDomains,
                            scheduler won't schedule more than maxSkew Pods to those domains.
                            If value is nil, the constraint behaves as if MinDomains is equal to 1.
                            Valid values are integers greater than 0.
                            When value is not nil, WhenUnsatisfiable must be DoNotSchedule.

                            For example, in a 3-zone cluster, MaxSkew is set to 2, MinDomains is set to 5 and pods with the same
                            labelSelector spread as 2/2/2:
                            | zone1 | zone2 | zone3 |
                            |  P P  |  P P  |  P P  |
                            The number of domains is less than 5(MinDomains), so "global minimum" is treated as 0.
                            In this situation, new pod with the same labelSelector cannot be scheduled,
                            because computed skew will be 3(3 - 0) if new Pod is scheduled to any of the three zones,
                            it will violate MaxSkew.
                          format: int32
                          type: integer
                        nodeAffinityPolicy:
                          description: |-
                            NodeAffinityPolicy indicates how we will treat Pod's nodeAffinity/nodeSelector
                            when calculating pod topology spread skew. Options are:
                            - Honor: only nodes matching nodeAffinity/nodeSelector are included in the calculations.
                            - Ignore: nodeAffinity/nodeSelector are ignored. All nodes are included in the calculations.

                            If this value is nil, the behavior is equivalent to the Honor policy.
                          type: string
                        nodeTaintsPolicy:
                          description: |-
                            NodeTaintsPolicy indicates how we will treat node taints when calculating
                            pod topology spread skew. Options are:
                            - Honor: nodes without taints, along with tainted nodes for which the incoming pod
                            has a toleration, are included.
                            - Ignore: node taints are ignored. All nodes are included.

                            If this value is nil, the behavior is equivalent to the Ignore policy.
                          type: string
                        topologyKey:
                          description: |-
                            TopologyKey is the key of node labels. Nodes that have a label with this key
                            and identical values are considered to be in the same topology.
                            We consider each <key, value> as a "bucket", and try to put balanced number
                            of pods into each bucket.
                            We define a domain as a particular instance of a topology.
                            Also, we define an eligible domain as a domain whose nodes meet the requirements of
                            nodeAffinityPolicy and nodeTaintsPolicy.
                            e.g. If TopologyKey is "kubernetes.io/hostname", each Node is a domain of that topology.
                            And, if TopologyKey is "topology.kubernetes.io/zone", each zone is a domain of that topology.
                            It's a required field.
                          type: string
                        whenUnsatisfiable:
                          description: |-
                            WhenUnsatisfiable indicates how to deal with a pod if it doesn't satisfy
                            the spread constraint.
                            - DoNotSchedule (default) tells the scheduler not to schedule it.
                            - ScheduleAnyway tells the scheduler to schedule the pod in any location,
                              but giving higher precedence to topologies that would help reduce the
                              skew.
                            A constraint is considered "Unsatisfiable" for an incoming pod
                            if and only if every possible node assignment for that pod would violate
                            "MaxSkew" on some topology.
                            For example, in a 3-zone cluster, MaxSkew is set to 1, and pods with the same
                            labelSelector spread as 3/1/1:
                            | zone1 | zone2 | zone3 |
                            | P P P |   P   |   P   |
                            If WhenUnsatisfiable is set to DoNotSchedule, incoming pod can only be scheduled
                            to zone2(zone3) to become 3/2/1(3/1/2) as ActualSkew(2-1) on zone2(zone3) satisfies
                            MaxSkew(1). In other words, the cluster can still be imbalanced, but scheduler
                            won't make it *more* imbalanced.
                            It's a required field.
                          type: string
                      required:
                      - maxSkew
                      - topologyKey
                      - whenUnsatisfiable
                      type: object
                    maxItems: 16
                    type: array
                    x-kubernetes-list-type: atomic
                    x-kubernetes-validations:
                    - message: maxSkew and minDomains are from 1 to 2147483647
                      rule: 'self.all(c, [c.maxSkew, has(c.minDomains) ? c.minDomains
                        : 1].all(n, n >= 1 && n <= 2147483647))'
                type: object
              replan:
                description: Replan keeps what has started in the problem's last result,
                  and moves as little else as it can.
                properties:
                  from:
                    description: From names the plan to continue. The default is the
                      problem's last one. Only a cluster reads it.
                    properties:
                      configMapKeyRef:
                        description: ConfigMapKeyRef names a plan that `jobshop submit
                          --replan` has stored.
                        properties:
                          key:
                            description: Key is the entry in the ConfigMap's data
                              or binaryData.
                            maxLength: 253
                            minLength: 1
                            type: string
                          name:
                            description: Name is the ConfigMap's name.
                            maxLength: 253
                            minLength: 1
                            type: string
                        required:
                        - key
                        - name
                        type: object
                      revision:
                        description: Revision is one of the problem's own plans. It
                          is kept for as long as it is named here.
                        format: int32
                        maximum: 2147483647
                        minimum: 1
                        type: integer
                    type: object
                    x-kubernetes-validations:
                    - message: exactly one of the fields in [revision configMapKeyRef]
                        must be set
                      rule: (has(self.revision)?1:0)+(has(self.configMapKeyRef)?1:0)
                        == 1
                  frozenFor:
                    description: FrozenFor is the time from now within which planned
                      operations keep their machine and order, unless that is impossible.
                    minimum: 0
                    type: number
                  moveCost:
                    description: MoveCost is what a moved operation must gain, in
                      the first objective.
                    minimum: 0
                    type: number
                  now:
                    description: |-
                      Now is the present: a number, or with a clock a date or `latest`, which is when the input is first seen.
                      What started before it stays, and nothing else starts before it.
                    x-kubernetes-preserve-unknown-fields: true
                  unreported:
                    description: |-
                      Unreported says what became of work that was to start before now, and of which nothing is reported: it went
                      asPlanned, which is the default, or it has notStarted.
                    enum:
                    - asPlanned
                    - notStarted
                    type: string
                required:
                - now
                type: object
              resultConfigMap:
                description: |-
                  ResultConfigMap names a ConfigMap for the operator to create, with schedule.csv, result.json and origin.json.
                  One that exists and does not belong to this problem is never overwritten.
                maxLength: 253
                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                type: string
              rounds:
                description: |-
                  Rounds cuts each seed's budget into so many parts, between which the seeds build on each other's best. With more
                  than one, the seeds are not independent, and a change to them starts afresh.
                format: int32
                maximum: 1000
                minimum: 1
                type: integer
              seeds:
                default: 1
                description: |-
                  Seeds is the number of runs. Without rounds they are independent: raising it runs only the new ones, and
                  lowering it keeps the finished ones for later.
                format: int32
                maximum: 100000
                minimum: 1
                type: integer
              seedsPerPod:
                description: |-
                  SeedsPerPod is how many seeds a pod solves, one after another. By default only seeds that are known to be short
                  share a pod. A change applies to the next Job.
                format: int32
                maximum: 100000
                minimum: 1
                type: integer
              stop:
                description: Stop says when each run ends.
                properties:
                  iterations:
                    description: Iterations is the number of generations that each
                      seed may take.
                    format: int64
                    maximum: 9007199254740991
                    minimum: 1
                    type: integer
                  onFirstHit:
                    description: OnFirstHit ends the whole sweep when one seed reaches
                      the target.
                    type: boolean
                  target:
                    description: Target ends a run once its first objective is at
                      most this.
                    minimum: 0
                    type: number
                  timeLimit:
                    description: TimeLimit is the time that each seed may take, such
                      as 30s or 5m.
                    maxLength: 32
                    type: string
                    x-kubernetes-validations:
                    - message: must be a positive duration such as 30s, 5m or 1h30m
                      rule: self.matches('^([0-9]*[.]?[0-9]+(ns|us|µs|ms|s|m|h))+$')
                        && duration(self) > duration('0s')
                type: object
                x-kubernetes-validations:
                - message: onFirstHit needs a target
                  rule: '!has(self.onFirstHit) || !self.onFirstHit || has(self.target)'
              suspend:
                description: Suspend stops the solver pods. They resume from their
                  checkpoints when it is cleared.
                type: boolean
              sweepDeadline:
                description: |-
                  SweepDeadline is the time that the whole sweep may take, waiting included, such as 30m. It then ends with the best
                  schedule so far. The time counts from status.sweep.startTime, and not while the problem is suspended.
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: must be a positive duration such as 30s, 5m or 1h30m
                  rule: self.matches('^([0-9]*[.]?[0-9]+(ns|us|µs|ms|s|m|h))+$') &&
                    duration(self) > duration('0s')
            required:
            - instance
            type: object
          status:
            default:
              observedGeneration: -1
            description: Status is the result so far. Until the operator has seen
              the problem, its observedGeneration is -1.
            properties:
              algorithm:
                description: Algorithm is the search that ran.
                enum:
                - memetic
                - genace
                - ega
                - moga
                - cga
                - hga
                - dispatch
                type: string
              bestMakespan:
                description: BestMakespan is the makespan of `schedule`.
                type: number
              bestSeed:
                description: BestSeed is the seed that found `schedule`. Where that
                  joins the gains of several seeds, it is the best of them.
                format: int64
                type: integer
              bestValue:
                description: BestValue is the first objective of `schedule`. Only
                  a cluster sets it.
                type: number
              conditions:
                description: Conditions are Ready, Reconciling and Stalled.
                items:
                  description: Condition contains details for one aspect of the current
                    state of this API Resource.
                  properties:
                    lastTransitionTime:
                      description: |-
                        lastTransitionTime is the last time the condition transitioned from one status to another.
                        This should be when the underlying condition changed.  If that is not known, then using the time when the API field changed is acceptable.
                      format: date-time
                      type: string
                    message:
                      description: |-
                        message is a human readable message indicating details about the transition.
                        This may be an empty string.
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      description: |-
                        observedGeneration represents the .metadata.generation that the condition was set based upon.
                        For instance, if .metadata.generation is currently 12, but the .status.conditions[x].observedGeneration is 9, the condition is out of date
                        with respect to the current state of the instance.
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      description: |-
                        reason contains a programmatic identifier indicating the reason for the condition's last transition.
                        Producers of specific condition types may define expected values and meanings for this field,
                        and whether the values are considered a guaranteed API.
                        The value should be a CamelCase string.
                        This field may not be empty.
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      description: status of the condition, one of True, False, Unknown.
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      description: type of condition in CamelCase or in foo.example.com/CamelCase.
                      maxLength: 316
                      pattern: ^([a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              formatVersion:
                description: FormatVersion is the version of this result's layout.
                format: int32
                type: integer
              history:
                description: History shows how the best seed's first objective fell
                  over time.
                items:
                  description: Improvement is a moment at which a run found a better
                    schedule.
                  properties:
                    seconds:
                      description: Seconds since the run began.
                      type: number
                    value:
                      description: Value of the first objective.
                      type: number
                  required:
                  - seconds
                  - value
                  type: object
                type: array
              instanceHash:
                description: InstanceHash identifies the instance, whatever format
                  it was written in.
                type: string
              justInTime:
                description: JustInTime is true where the work was then moved as late
                  as its due dates allow.
                type: boolean
              lastSchedule:
                description: |-
                  LastSchedule says where the best schedule of the last sweep that succeeded is stored, whatever its size.
                  Replanning starts from it. Only a cluster sets it.
                properties:
                  configMaps:
                    description: 'ConfigMaps hold the rows as gzipped JSON lines:
                      join their entries named `data`, in this order.'
                    items:
                      type: string
                    type: array
                  generation:
                    description: Generation is that of the spec at the time.
                    format: int64
                    type: integer
                  input:
                    description: Input names the immutable ConfigMaps that hold what
                      the schedule solves, once another sweep has begun.
                    items:
                      type: string
                    type: array
                  instanceHash:
                    description: InstanceHash identifies the instance.
                    type: string
                  machines:
                    description: Machines are those of the schedule's status.replan,
                      which the next replanning starts from.
                    items:
                      description: MachineState is what a machine was set up for when
                        a plan was made.
                      properties:
                        family:
                          description: Family is that of the last operation that had
                            started on the machine.
                          type: string
                        name:
                          description: Name is the machine's.
                          type: string
                        since:
                          description: Since is when that operation ends, in the instance's
                            unit.
                          type: number
                        sinceTime:
                          description: SinceTime is since as an RFC 3339 date, where
                            there is a clock.
                          type: string
                      required:
                      - family
                      - name
                      - since
                      type: object
                    type: array
                  madeAt:
                    description: MadeAt is when the operator first saw the plan's
                      input.
                    format: date-time
                    type: string
                  now:
                    description: 'Now is the present of a replanning: a date where
                      there is a clock, and else a number.'
                    type: string
                  objective:
                    description: Objective is the first one.
                    enum:
                    - makespan
                    - weightedTardiness
                    - totalFlowTime
                    - totalSetupTime
                    - totalWorkload
                    - maxWorkload
                    - lateJobs
                    - maxTardiness
                    - weightedFlowTime
                    type: string
                  operations:
                    description: Operations counts the plan's rows.
                    format: int32
                    type: integer
                  revision:
                    description: Revision counts a problem's plans from 1. More seeds
                      for the same input improve a plan under its revision.
                    format: int32
                    type: integer
                  solvedAt:
                    description: SolvedAt is when the plan was finished.
                    format: date-time
                    type: string
                  source:
                    description: Source is the instance's ConfigMap and key, as NAME/KEY,
                      where it had one.
                    type: string
                  sweep:
                    description: Sweep is the ID of the sweep that found the schedule.
                    type: string
                  timeZone:
                    description: TimeZone is the schedule's status.timeZone.
                    properties:
                      from:
                        description: From lists the instants from which an offset
                          holds, each written in that offset, such as 2027-03-28T03:00:00+02:00.
                        items:
                          type: string
                        type: array
                      name:
                        description: Name is the clock's timeZone.
                        type: string
                      until:
                        description: Until is the instant at which the record ends.
                        type: string
                    required:
                    - from
                    - name
                    - until
                    type: object
                  value:
                    description: Value is the plan's in that objective.
                    type: number
                required:
                - configMaps
                - sweep
                type: object
              lexicographic:
                description: Lexicographic is true where the objectives were minimised
                  in their order.
                type: boolean
              lowerBound:
                description: LowerBound is a makespan that no schedule can beat.
                type: number
              madeAt:
                description: |-
                  MadeAt is when the plan was made, by the calendar on the wall. No replanning takes the plan's word for work that
                  was to run before then.
                format: date-time
                type: string
              minimised:
                description: Minimised lists the requested objectives, in order.
                items:
                  description: Objective is a quantity to minimise.
                  enum:
                  - makespan
                  - weightedTardiness
                  - totalFlowTime
                  - totalSetupTime
                  - totalWorkload
                  - maxWorkload
                  - lateJobs
                  - maxTardiness
                  - weightedFlowTime
                  type: string
                type: array
              movedOperations:
                description: MovedOperations counts, after replanning, the operations
                  whose machine or start differs from the earlier plan.
                format: int32
                type: integer
              objectiveBound:
                description: ObjectiveBound is a value of the first objective that
                  no schedule can beat.
                type: number
              objectives:
                description: Objectives are the values of `schedule`.
                properties:
                  lateJobs:
                    description: LateJobs sums the weights of the jobs that end past
                      due.
                    type: number
                  makespan:
                    description: Makespan is the end of the last operation.
                    type: number
                  maxTardiness:
                    description: MaxTardiness is the longest time by which a job ends
                      past due.
                    type: number
                  maxWorkload:
                    description: MaxWorkload is the processing time of the busiest
                      machine.
                    type: number
                  totalFlowTime:
                    description: TotalFlowTime sums, over the jobs, completion minus
                      release.
                    type: number
                  totalSetupTime:
                    description: TotalSetupTime sums all changeovers and the operations'
                      setups.
                    type: number
                  totalWorkload:
                    description: TotalWorkload sums the processing time of all machines.
                    type: number
                  weightedFlowTime:
                    description: WeightedFlowTime sums, over the jobs, weight times
                      completion minus release.
                    type: number
                  weightedTardiness:
                    description: WeightedTardiness sums, over the jobs, weight times
                      the time past due.
                    type: number
                type: object
              observedGeneration:
                description: ObservedGeneration is the generation of the spec that
                  this status describes.
                format: int64
                type: integer
              optimal:
                description: Optimal is true only with a proof that no schedule is
                  better in the first objective.
                type: boolean
              paretoSet:
                description: ParetoSet holds the trade-offs that no other schedule
                  found beats in every objective.
                items:
                  description: ParetoPoint is one trade-off between the objectives.
                  properties:
                    alternatives:
                      description: Alternatives are other schedules with the same
                        values. Only the command's output has them.
                      items:
                        description: Alternative is another schedule for a Pareto
                          point.
                        properties:
                          schedule:
                            description: Schedule has the point's values.
                            items:
                              description: ScheduledOperation is one row of a schedule.
                              properties:
                                actual:
                                  description: Actual is what a planner has added
                                    to the row, for the next replanning. A solver
                                    never sets it.
                                  properties:
                                    doneQuantity:
                                      description: |-
                                        DoneQuantity counts the pieces of the job's quantity that are finished. The rest runs from now, unless end or
                                        remaining says otherwise. Alone, 0 means that the operation has not started.
                                      minimum: 0
                                      type: number
                                    end:
                                      description: End is a number, or with a clock
                                        a date.
                                      x-kubernetes-preserve-unknown-fields: true
                                    machine:
                                      description: Machine is where the operation
                                        ran.
                                      type: string
                                    mode:
                                      description: Mode is the one in which it ran,
                                        counted from 0, where the machine does not
                                        tell.
                                      format: int32
                                      maximum: 2147483647
                                      minimum: 0
                                      type: integer
                                    remaining:
                                      description: Remaining is the working time that
                                        a running operation still needs from now on.
                                      minimum: 0
                                      type: number
                                    resources:
                                      description: Resources name who or what met
                                        each need, as in a row of the schedule.
                                      items:
                                        type: string
                                      type: array
                                    start:
                                      description: Start is a number, or with a clock
                                        a date.
                                      x-kubernetes-preserve-unknown-fields: true
                                    started:
                                      description: Started is false for an operation
                                        that has not started, whatever the earlier
                                        plan said.
                                      type: boolean
                                  type: object
                                changeover:
                                  description: Changeover is the one before this operation,
                                    on a machine with changeoverNeeds.
                                  properties:
                                    end:
                                      description: End counts units from time 0. It
                                        includes any pause.
                                      type: number
                                    resources:
                                      description: Resources name who or what meets
                                        each of the machine's changeoverNeeds.
                                      items:
                                        type: string
                                      type: array
                                    start:
                                      description: Start counts units from time 0.
                                      type: number
                                  required:
                                  - end
                                  - start
                                  type: object
                                edited:
                                  description: Edited is true where a planner has
                                    changed the row's machine or start. A solver never
                                    sets it.
                                  type: boolean
                                end:
                                  description: End counts units from time 0. It includes
                                    any pause.
                                  type: number
                                endTime:
                                  description: EndTime is end as an RFC 3339 date,
                                    where the instance has a clock.
                                  type: string
                                family:
                                  description: Family is what the operation leaves
                                    its machine set up for. It is present on a machine
                                    with changeovers.
                                  type: string
                                handovers:
                                  description: Handovers say who takes over from the
                                    people in resources, and when.
                                  items:
                                    description: Handover is a change of person within
                                      an operation.
                                    properties:
                                      at:
                                        description: At counts units from time 0.
                                        type: number
                                      need:
                                        description: Need is an index into the row's
                                          resources.
                                        format: int32
                                        type: integer
                                      resource:
                                        description: Resource takes over.
                                        type: string
                                    required:
                                    - at
                                    - need
                                    - resource
                                    type: object
                                  type: array
                                heldFrom:
                                  description: HeldFrom is when the machine is taken,
                                    for an operation with takesMachine.
                                  type: number
                                heldUntil:
                                  description: HeldUntil is when the machine is let
                                    go, for an operation with holdsMachine. Any teardown
                                    follows.
                                  type: number
                                job:
                                  description: Job is the job's name.
                                  type: string
                                labels:
                                  additionalProperties:
                                    type: string
                                  description: Labels are the operation's.
                                  type: object
                                machine:
                                  description: Machine runs the operation. It is empty
                                    for a mode without one.
                                  type: string
                                mode:
                                  description: Mode counts from 0, and is present
                                    whenever the operation has modes.
                                  format: int32
                                  type: integer
                                movedFrom:
                                  description: MovedFrom is, after replanning, where
                                    the earlier plan had an operation that now has
                                    another machine or start.
                                  properties:
                                    end:
                                      description: End is in the instance's unit.
                                      type: number
                                    machine:
                                      description: Machine is empty for a mode without
                                        one.
                                      type: string
                                    start:
                                      description: Start is in the instance's unit.
                                      type: number
                                    startTime:
                                      description: StartTime is start as an RFC 3339
                                        date, where there is a clock.
                                      type: string
                                  required:
                                  - end
                                  - start
                                  type: object
                                operation:
                                  description: Operation is the operation's name within
                                    its job.
                                  type: string
                                pinned:
                                  description: Pinned is a pin that a planner has
                                    added to the row, for the next replanning. A solver
                                    never sets it.
                                  properties:
                                    machine:
                                      description: Machine is one of the operation's
                                        eligible machines.
                                      type: string
                                    start:
                                      description: Start is a number, or with a clock
                                        a date.
                                      x-kubernetes-preserve-unknown-fields: true
                                  type: object
                                resources:
                                  description: 'Resources name who or what meets each
                                    need: the operation''s needs first, then the mode''s.'
                                  items:
                                    type: string
                                  type: array
                                route:
                                  description: Route is the one that the job takes,
                                    where it has routes.
                                  type: string
                                start:
                                  description: Start counts units from time 0.
                                  type: number
                                startTime:
                                  description: StartTime is start as an RFC 3339 date,
                                    where the instance has a clock.
                                  type: string
                                state:
                                  description: State says, after replanning, whether
                                    the operation is done, running or new.
                                  enum:
                                  - done
                                  - running
                                  - assumedDone
                                  - assumedRunning
                                  - new
                                  - resumed
                                  type: string
                                step:
                                  description: Step is the operation's, by which a
                                    replanning knows it again.
                                  type: string
                                work:
                                  description: Work is all the working time of an
                                    operation that was reported as running, or of
                                    a resumed one's rest.
                                  type: number
                              required:
                              - end
                              - job
                              - operation
                              - start
                              type: object
                            type: array
                        required:
                        - schedule
                        type: object
                      type: array
                    distinctSchedules:
                      description: DistinctSchedules counts the different schedules
                        that were met with these values.
                      format: int32
                      type: integer
                    objectives:
                      description: Objectives are the point's values.
                      properties:
                        lateJobs:
                          description: LateJobs sums the weights of the jobs that
                            end past due.
                          type: number
                        makespan:
                          description: Makespan is the end of the last operation.
                          type: number
                        maxTardiness:
                          description: MaxTardiness is the longest time by which a
                            job ends past due.
                          type: number
                        maxWorkload:
                          description: MaxWorkload is the processing time of the busiest
                            machine.
                          type: number
                        totalFlowTime:
                          description: TotalFlowTime sums, over the jobs, completion
                            minus release.
                          type: number
                        totalSetupTime:
                          description: TotalSetupTime sums all changeovers and the
                            operations' setups.
                          type: number
                        totalWorkload:
                          description: TotalWorkload sums the processing time of all
                            machines.
                          type: number
                        weightedFlowTime:
                          description: WeightedFlowTime sums, over the jobs, weight
                            times completion minus release.
                          type: number
                        weightedTardiness:
                          description: WeightedTardiness sums, over the jobs, weight
                            times the time past due.
                          type: number
                      type: object
                    schedule:
                      description: Schedule reaches these values. Only the command's
                        output has it; in a cluster, `jobshop get` fetches it.
                      items:
                        description: ScheduledOperation is one row of a schedule.
                        properties:
                          actual:
                            description: Actual is what a planner has added to the
                              row, for the next replanning. A solver never sets it.
                            properties:
                              doneQuantity:
                                description: |-
                                  DoneQuantity counts the pieces of the job's quantity that are finished. The rest runs from now, unless end or
                                  remaining says otherwise. Alone, 0 means that the operation has not started.
                                minimum: 0
                                type: number
                              end:
                                description: End is a number, or with a clock a date.
                                x-kubernetes-preserve-unknown-fields: true
                              machine:
                                description: Machine is where the operation ran.
                                type: string
                              mode:
                                description: Mode is the one in which it ran, counted
                                  from 0, where the machine does not tell.
                                format: int32
                                maximum: 2147483647
                                minimum: 0
                                type: integer
                              remaining:
                                description: Remaining is the working time that a
                                  running operation still needs from now on.
                                minimum: 0
                                type: number
                              resources:
                                description: Resources name who or what met each need,
                                  as in a row of the schedule.
                                items:
                                  type: string
                                type: array
                              start:
                                description: Start is a number, or with a clock a
                                  date.
                                x-kubernetes-preserve-unknown-fields: true
                              started:
                                description: Started is false for an operation that
                                  has not started, whatever the earlier plan said.
                                type: boolean
                            type: object
                          changeover:
                            description: Changeover is the one before this operation,
                              on a machine with changeoverNeeds.
                            properties:
                              end:
                                description: End counts units from time 0. It includes
                                  any pause.
                                type: number
                              resources:
                                description: Resources name who or what meets each
                                  of the machine's changeoverNeeds.
                                items:
                                  type: string
                                type: array
                              start:
                                description: Start counts units from time 0.
                                type: number
                            required:
                            - end
                            - start
                            type: object
                          edited:
                            description: Edited is true where a planner has changed
                              the row's machine or start. A solver never sets it.
                            type: boolean
                          end:
                            description: End counts units from time 0. It includes
                              any pause.
                            type: number
                          endTime:
                            description: EndTime is end as an RFC 3339 date, where
                              the instance has a clock.
                            type: string
                          family:
                            description: Family is what the operation leaves its machine
                              set up for. It is present on a machine with changeovers.
                            type: string
                          handovers:
                            description: Handovers say who takes over from the people
                              in resources, and when.
                            items:
                              description: Handover is a change of person within an
                                operation.
                              properties:
                                at:
                                  description: At counts units from time 0.
                                  type: number
                                need:
                                  description: Need is an index into the row's resources.
                                  format: int32
                                  type: integer
                                resource:
                                  description: Resource takes over.
                                  type: string
                              required:
                              - at
                              - need
                              - resource
                              type: object
                            type: array
                          heldFrom:
                            description: HeldFrom is when the machine is taken, for
                              an operation with takesMachine.
                            type: number
                          heldUntil:
                            description: HeldUntil is when the machine is let go,
                              for an operation with holdsMachine. Any teardown follows.
                            type: number
                          job:
                            description: Job is the job's name.
                            type: string
                          labels:
                            additionalProperties:
                              type: string
                            description: Labels are the operation's.
                            type: object
                          machine:
                            description: Machine runs the operation. It is empty for
                              a mode without one.
                            type: string
                          mode:
                            description: Mode counts from 0, and is present whenever
                              the operation has modes.
                            format: int32
                            type: integer
                          movedFrom:
                            description: MovedFrom is, after replanning, where the
                              earlier plan had an operation that now has another machine
                              or start.
                            properties:
                              end:
                                description: End is in the instance's unit.
                                type: number
                              machine:
                                description: Machine is empty for a mode without one.
                                type: string
                              start:
                                description: Start is in the instance's unit.
                                type: number
                              startTime:
                                description: StartTime is start as an RFC 3339 date,
                                  where there is a clock.
                                type: string
                            required:
                            - end
                            - start
                            type: object
                          operation:
                            description: Operation is the operation's name within
                              its job.
                            type: string
                          pinned:
                            description: Pinned is a pin that a planner has added
                              to the row, for the next replanning. A solver never
                              sets it.
                            properties:
                              machine:
                                description: Machine is one of the operation's eligible
                                  machines.
                                type: string
                              start:
                                description: Start is a number, or with a clock a
                                  date.
                                x-kubernetes-preserve-unknown-fields: true
                            type: object
                          resources:
                            description: 'Resources name who or what meets each need:
                              the operation''s needs first, then the mode''s.'
                            items:
                              type: string
                            type: array
                          route:
                            description: Route is the one that the job takes, where
                              it has routes.
                            type: string
                          start:
                            description: Start counts units from time 0.
                            type: number
                          startTime:
                            description: StartTime is start as an RFC 3339 date, where
                              the instance has a clock.
                            type: string
                          state:
                            description: State says, after replanning, whether the
                              operation is done, running or new.
                            enum:
                            - done
                            - running
                            - assumedDone
                            - assumedRunning
                            - new
                            - resumed
                            type: string
                          step:
                            description: Step is the operation's, by which a replanning
                              knows it again.
                            type: string
                          work:
                            description: Work is all the working time of an operation
                              that was reported as running, or of a resumed one's
                              rest.
                            type: number
                        required:
                        - end
                        - job
                        - operation
                        - start
                        type: object
                      type: array
                    seed:
                      description: Seed found the point.
                      format: int64
                      type: integer
                  required:
                  - distinctSchedules
                  - objectives
                  - seed
                  type: object
                type: array
              pendingInput:
                description: PendingInput is set while the spec's input has no sweep.
                  Only a cluster sets it.
                properties:
                  firstSeen:
                    description: FirstSeen is when the operator first saw it.
                    format: date-time
                    type: string
                  sourceHash:
                    description: SourceHash identifies the input as it is written.
                    type: string
                required:
                - firstSeen
                - sourceHash
                type: object
              phase:
                description: Phase sums up the conditions.
                enum:
                - Pending
                - Running
                - Suspended
                - Succeeded
                - Failed
                type: string
              replan:
                description: Replan says at which instant a replanned result was made,
                  and what it took to have happened.
                properties:
                  assumedDone:
                    description: AssumedDone counts the operations that are taken
                      as done, though nobody has reported them.
                    format: int32
                    type: integer
                  assumedRunning:
                    description: AssumedRunning counts the operations that are taken
                      as running, though nobody has reported them.
                    format: int32
                    type: integer
                  frozen:
                    description: Frozen counts the operations that frozenFor holds
                      to their machine and order.
                    format: int32
                    type: integer
                  liftedWaits:
                    description: LiftedWaits counts the started operations whose maxLag
                      could no longer hold.
                    format: int32
                    type: integer
                  machines:
                    description: Machines say what the machines with changeovers were
                      set up for, which outlasts the orders that left them so.
                    items:
                      description: MachineState is what a machine was set up for when
                        a plan was made.
                      properties:
                        family:
                          description: Family is that of the last operation that had
                            started on the machine.
                          type: string
                        name:
                          description: Name is the machine's.
                          type: string
                        since:
                          description: Since is when that operation ends, in the instance's
                            unit.
                          type: number
                        sinceTime:
                          description: SinceTime is since as an RFC 3339 date, where
                            there is a clock.
                          type: string
                      required:
                      - family
                      - name
                      - since
                      type: object
                    type: array
                  now:
                    description: Now is the present, in the instance's unit.
                    type: number
                  nowTime:
                    description: NowTime is now as an RFC 3339 date, where there is
                      a clock.
                    type: string
                  pinned:
                    description: Pinned counts the rows that were pinned in the earlier
                      plan's workbook or CSV.
                    format: int32
                    type: integer
                  reported:
                    description: Reported counts the operations that an `actual` says
                      are done or running.
                    format: int32
                    type: integer
                  unfinished:
                    description: Unfinished counts the earlier plan's operations that
                      were not to have ended by now.
                    format: int32
                    type: integer
                  unreported:
                    description: Unreported is that of the spec.
                    enum:
                    - asPlanned
                    - notStarted
                    type: string
                  vanished:
                    description: Vanished counts those of the unfinished operations
                      that the instance no longer has.
                    format: int32
                    type: integer
                required:
                - assumedDone
                - assumedRunning
                - now
                - reported
                type: object
              replannedAt:
                description: ReplannedAt is the `now` of a replanned result.
                x-kubernetes-preserve-unknown-fields: true
              revisions:
                description: Revisions are the plans before lastSchedule, the latest
                  first. Only a cluster sets it.
                items:
                  description: StoredSchedule says where a schedule's rows are kept.
                  properties:
                    configMaps:
                      description: 'ConfigMaps hold the rows as gzipped JSON lines:
                        join their entries named `data`, in this order.'
                      items:
                        type: string
                      type: array
                    generation:
                      description: Generation is that of the spec at the time.
                      format: int64
                      type: integer
                    input:
                      description: Input names the immutable ConfigMaps that hold
                        what the schedule solves, once another sweep has begun.
                      items:
                        type: string
                      type: array
                    instanceHash:
                      description: InstanceHash identifies the instance.
                      type: string
                    machines:
                      description: Machines are those of the schedule's status.replan,
                        which the next replanning starts from.
                      items:
                        description: MachineState is what a machine was set up for
                          when a plan was made.
                        properties:
                          family:
                            description: Family is that of the last operation that
                              had started on the machine.
                            type: string
                          name:
                            description: Name is the machine's.
                            type: string
                          since:
                            description: Since is when that operation ends, in the
                              instance's unit.
                            type: number
                          sinceTime:
                            description: SinceTime is since as an RFC 3339 date, where
                              there is a clock.
                            type: string
                        required:
                        - family
                        - name
                        - since
                        type: object
                      type: array
                    madeAt:
                      description: MadeAt is when the operator first saw the plan's
                        input.
                      format: date-time
                      type: string
                    now:
                      description: 'Now is the present of a replanning: a date where
                        there is a clock, and else a number.'
                      type: string
                    objective:
                      description: Objective is the first one.
                      enum:
                      - makespan
                      - weightedTardiness
                      - totalFlowTime
                      - totalSetupTime
                      - totalWorkload
                      - maxWorkload
                      - lateJobs
                      - maxTardiness
                      - weightedFlowTime
                      type: string
                    operations:
                      description: Operations counts the plan's rows.
                      format: int32
                      type: integer
                    revision:
                      description: Revision counts a problem's plans from 1. More
                        seeds for the same input improve a plan under its revision.
                      format: int32
                      type: integer
                    solvedAt:
                      description: SolvedAt is when the plan was finished.
                      format: date-time
                      type: string
                    source:
                      description: Source is the instance's ConfigMap and key, as
                        NAME/KEY, where it had one.
                      type: string
                    sweep:
                      description: Sweep is the ID of the sweep that found the schedule.
                      type: string
                    timeZone:
                      description: TimeZone is the schedule's status.timeZone.
                      properties:
                        from:
                          description: From lists the instants from which an offset
                            holds, each written in that offset, such as 2027-03-28T03:00:00+02:00.
                          items:
                            type: string
                          type: array
                        name:
                          description: Name is the clock's timeZone.
                          type: string
                        until:
                          description: Until is the instant at which the record ends.
                          type: string
                      required:
                      - from
                      - name
                      - until
                      type: object
                    value:
                      description: Value is the plan's in that objective.
                      type: number
                  required:
                  - configMaps
                  - sweep
                  type: object
                type: array
              rounds:
                description: Rounds says how far cooperating seeds have come.
                properties:
                  current:
                    description: Current is the round that is under way, or in which
                      the seeds ended. It counts from 1.
                    format: int32
                    type: integer
                  total:
                    description: Total is the number of rounds asked for.
                    format: int32
                    type: integer
                required:
                - current
                - total
                type: object
              runs:
                description: Runs has a row for each seed, as far as the status has
                  room.
                items:
                  description: RunSummary is what one seed achieved.
                  properties:
                    iterations:
                      description: Iterations counts finished generations.
                      format: int64
                      type: integer
                    phase:
                      description: Phase says where the run stands.
                      enum:
                      - Pending
                      - Running
                      - Suspended
                      - Succeeded
                      - Failed
                      type: string
                    reason:
                      description: Reason says why the run stopped or failed.
                      type: string
                    replayable:
                      description: Replayable is true when the same version, seed
                        and stop rule give the same schedule again.
                      type: boolean
                    seconds:
                      description: Seconds is the time spent searching.
                      type: number
                    seed:
                      description: Seed identifies the run.
                      format: int64
                      type: integer
                    value:
                      description: Value is the run's best in the first objective.
                      type: number
                  required:
                  - phase
                  - replayable
                  - seed
                  type: object
                type: array
              schedule:
                description: |-
                  Schedule is the best one in the first objective, in order of start. One too big for the status is left out:
                  see lastSchedule, or use `jobshop get`.
                items:
                  description: ScheduledOperation is one row of a schedule.
                  properties:
                    actual:
                      description: Actual is what a planner has added to the row,
                        for the next replanning. A solver never sets it.
                      properties:
                        doneQuantity:
                          description: |-
                            DoneQuantity counts the pieces of the job's quantity that are finished. The rest runs from now, unless end or
                            remaining says otherwise. Alone, 0 means that the operation has not started.
                          minimum: 0
                          type: number
                        end:
                          description: End is a number, or with a clock a date.
                          x-kubernetes-preserve-unknown-fields: true
                        machine:
                          description: Machine is where the operation ran.
                          type: string
                        mode:
                          description: Mode is the one in which it ran, counted from
                            0, where the machine does not tell.
                          format: int32
                          maximum: 2147483647
                          minimum: 0
                          type: integer
                        remaining:
                          description: Remaining is the working time that a running
                            operation still needs from now on.
                          minimum: 0
                          type: number
                        resources:
                          description: Resources name who or what met each need, as
                            in a row of the schedule.
                          items:
                            type: string
                          type: array
                        start:
                          description: Start is a number, or with a clock a date.
                          x-kubernetes-preserve-unknown-fields: true
                        started:
                          description: Started is false for an operation that has
                            not started, whatever the earlier plan said.
                          type: boolean
                      type: object
                    changeover:
                      description: Changeover is the one before this operation, on
                        a machine with changeoverNeeds.
                      properties:
                        end:
                          description: End counts units from time 0. It includes any
                            pause.
                          type: number
                        resources:
                          description: Resources name who or what meets each of the
                            machine's changeoverNeeds.
                          items:
                            type: string
                          type: array
                        start:
                          description: Start counts units from time 0.
                          type: number
                      required:
                      - end
                      - start
                      type: object
                    edited:
                      description: Edited is true where a planner has changed the
                        row's machine or start. A solver never sets it.
                      type: boolean
                    end:
                      description: End counts units from time 0. It includes any pause.
                      type: number
                    endTime:
                      description: EndTime is end as an RFC 3339 date, where the instance
                        has a clock.
                      type: string
                    family:
                      description: Family is what the operation leaves its machine
                        set up for. It is present on a machine with changeovers.
                      type: string
                    handovers:
                      description: Handovers say who takes over from the people in
                        resources, and when.
                      items:
                        description: Handover is a change of person within an operation.
                        properties:
                          at:
                            description: At counts units from time 0.
                            type: number
                          need:
                            description: Need is an index into the row's resources.
                            format: int32
                            type: integer
                          resource:
                            description: Resource takes over.
                            type: string
                        required:
                        - at
                        - need
                        - resource
                        type: object
                      type: array
                    heldFrom:
                      description: HeldFrom is when the machine is taken, for an operation
                        with takesMachine.
                      type: number
                    heldUntil:
                      description: HeldUntil is when the machine is let go, for an
                        operation with holdsMachine. Any teardown follows.
                      type: number
                    job:
                      description: Job is the job's name.
                      type: string
                    labels:
                      additionalProperties:
                        type: string
                      description: Labels are the operation's.
                      type: object
                    machine:
                      description: Machine runs the operation. It is empty for a mode
                        without one.
                      type: string
                    mode:
                      description: Mode counts from 0, and is present whenever the
                        operation has modes.
                      format: int32
                      type: integer
                    movedFrom:
                      description: MovedFrom is, after replanning, where the earlier
                        plan had an operation that now has another machine or start.
                      properties:
                        end:
                          description: End is in the instance's unit.
                          type: number
                        machine:
                          description: Machine is empty for a mode without one.
                          type: string
                        start:
                          description: Start is in the instance's unit.
                          type: number
                        startTime:
                          description: StartTime is start as an RFC 3339 date, where
                            there is a clock.
                          type: string
                      required:
                      - end
                      - start
                      type: object
                    operation:
                      description: Operation is the operation's name within its job.
                      type: string
                    pinned:
                      description: Pinned is a pin that a planner has added to the
                        row, for the next replanning. A solver never sets it.
                      properties:
                        machine:
                          description: Machine is one of the operation's eligible
                            machines.
                          type: string
                        start:
                          description: Start is a number, or with a clock a date.
                          x-kubernetes-preserve-unknown-fields: true
                      type: object
                    resources:
                      description: 'Resources name who or what meets each need: the
                        operation''s needs first, then the mode''s.'
                      items:
                        type: string
                      type: array
                    route:
                      description: Route is the one that the job takes, where it has
                        routes.
                      type: string
                    start:
                      description: Start counts units from time 0.
                      type: number
                    startTime:
                      description: StartTime is start as an RFC 3339 date, where the
                        instance has a clock.
                      type: string
                    state:
                      description: State says, after replanning, whether the operation
                        is done, running or new.
                      enum:
                      - done
                      - running
                      - assumedDone
                      - assumedRunning
                      - new
                      - resumed
                      type: string
                    step:
                      description: Step is the operation's, by which a replanning
                        knows it again.
                      type: string
                    work:
                      description: Work is all the working time of an operation that
                        was reported as running, or of a resumed one's rest.
                      type: number
                  required:
                  - end
                  - job
                  - operation
                  - start
                  type: object
                type: array
              seeds:
                description: Seeds counts the runs by state.
                properties:
                  cooperating:
                    description: Cooperating seeds have built on each other's plans.
                      They are not independent, so their statistics are no sample.
                    type: boolean
                  failed:
                    description: Failed seeds gave none, and will not be tried again.
                    format: int32
                    type: integer
                  running:
                    description: Running seeds are being solved.
                    format: int32
                    type: integer
                  succeeded:
                    description: Succeeded seeds gave a verified schedule.
                    format: int32
                    type: integer
                  total:
                    description: Total is the number of seeds asked for.
                    format: int32
                    type: integer
                required:
                - failed
                - running
                - succeeded
                - total
                type: object
              solverVersion:
                description: SolverVersion is the version of jobshop that searched.
                type: string
              statistics:
                description: Statistics describe the first objective over the seeds
                  that succeeded.
                properties:
                  best:
                    description: Best is the least value.
                    type: number
                  hits:
                    description: Hits counts the seeds that reached the best value.
                    format: int32
                    type: integer
                  mean:
                    description: Mean is the average value.
                    type: number
                  median:
                    description: Median is the middle value.
                    type: number
                  standardDeviation:
                    description: StandardDeviation is that of the sample, and 0 for
                      one seed.
                    type: number
                  worst:
                    description: Worst is the greatest value.
                    type: number
                required:
                - best
                - hits
                - mean
                - median
                - standardDeviation
                - worst
                type: object
              sweep:
                description: Sweep names the objects that hold the input and each
                  seed's schedules. Only a cluster sets it.
                properties:
                  endedBy:
                    description: EndedBy is DeadlineExceeded or Restored for a sweep
                      that ends with a checkpoint, before its seeds have finished.
                    type: string
                  finishedFor:
                    description: FinishedFor is set once the sweep has ended, and
                      identifies the seeds and rules under which it did.
                    type: string
                  firstSeen:
                    description: 'FirstSeen is when the operator first saw the sweep''s
                      input, which is what `replan.now: latest` stands for.'
                    format: date-time
                    type: string
                  id:
                    description: ID is the value of the label jobshop.dev/sweep on
                      the sweep's objects. Their names start with it.
                    type: string
                  input:
                    description: Input names the immutable ConfigMaps that hold what
                      the pods solve.
                    items:
                      type: string
                    type: array
                  joined:
                    description: Joined names the immutable ConfigMaps that hold what
                      the round begins from.
                    items:
                      type: string
                    type: array
                  round:
                    description: Round is the round that cooperating seeds are in,
                      counted from 1.
                    format: int32
                    type: integer
                  sourceHash:
                    description: SourceHash identifies the instance, algorithm and
                      stop rule as they are written.
                    type: string
                  startTime:
                    description: StartTime is when the sweep began, or was last resumed
                      or took up more seeds.
                    format: date-time
                    type: string
                  workHash:
                    description: WorkHash identifies what they mean. Another one starts
                      another sweep.
                    type: string
                required:
                - id
                - input
                - sourceHash
                - startTime
                - workHash
                type: object
              timeZone:
                description: TimeZone has the offsets from UTC that the plan was made
                  with. Verifying it and replanning from it use these.
                properties:
                  from:
                    description: From lists the instants from which an offset holds,
                      each written in that offset, such as 2027-03-28T03:00:00+02:00.
                    items:
                      type: string
                    type: array
                  name:
                    description: Name is the clock's timeZone.
                    type: string
                  until:
                    description: Until is the instant at which the record ends.
                    type: string
                required:
                - from
                - name
                - until
                type: object
              warnings:
                description: Warnings name what is probably not as its author meant,
                  though it did not stop the plan.
                items:
                  type: string
                type: array
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
