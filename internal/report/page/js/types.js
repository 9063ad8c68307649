// The files of this folder share one scope: the page holds them as one script, which then calls main.
// These types mirror page_shop.go, page_work.go, page_schedule.go, page_load.go and page_search.go. Times are ticks.

/**
 * @typedef {{label: string, value: string, note: string}} Fact
 * @typedef {{from: number, offset: number, name: string}} ZoneOffset
 * @typedef {{zone: string, origin: number, unitSeconds: number, offsets: ZoneOffset[]}} ClockData
 * @typedef {{name: string, stops?: number[], downtime?: number[], tooManyStops?: boolean}} CalendarData
 * @typedef {CalendarData & {batches?: boolean}} MachineData
 * @typedef {CalendarData & {capacity: number, tool?: boolean, skills?: string}} ResourceData
 * @typedef {{name: string, family: string, labels?: string[], transfer?: number}} OperationKind
 * @typedef {{sizes: number[], kinds: OperationKind[], operations: number[],
 * routes?: string[], parts?: number[]}} WorkData
 * @typedef {{kind: keyof STATES, label: string, operations: number[]}} StateData
 * @typedef {{name: string, members: string, taken: number[], capacity: number[]}} PoolData
 * @typedef {{period: string, periods: string[], pools: PoolData[], bottleneck: number,
 * full: number, note: string}} LoadData
 * @typedef {{values: number[], seed: number, schedule: number | null}} ParetoPoint
 * @typedef {{label: string, kind: 'elapsed' | 'work' | 'count'}} ObjectiveData
 * @typedef {{turns?: number[], pauses?: number[], changeovers?: number[], setups?: number[], absences?: number[],
 *   held?: number[], use: number[], busy: number}} QueueData
 * @typedef {{holds?: number[], load?: number[], use: number[], busy: number}} WorkListData
 */

/**
 * @typedef {object} JobData
 * @property {string} name
 * @property {number} [release]
 * @property {number} [due]
 * @property {string} [dueDay]
 * @property {number} [deadline]
 * @property {string} [deadlineDay]
 * @property {number} [earlierEnd]
 * @property {number} [quantity]
 * @property {number} weight
 * @property {string[]} [labels]
 */

/**
 * @typedef {object} StockData
 * @property {number} opening
 * @property {number} received
 * @property {number} made
 * @property {number} taken
 * @property {number} lowest
 * @property {number} highest
 * @property {number} [shortAt]
 * @property {number[]} [changes]
 */

/**
 * @typedef {object} SearchData
 * @property {Fact[]} [facts]
 * @property {ObjectiveData} objective
 * @property {number | null} bound
 * @property {ObjectiveData[]} axes
 * @property {ParetoPoint[]} points
 * @property {number[]} seconds
 * @property {number[]} history
 * @property {number[]} seeds
 */

/**
 * @typedef {object} ShopData
 * @property {number} scale
 * @property {ClockData | null} clock
 * @property {number} now
 * @property {MachineData[]} machines
 * @property {ResourceData[]} resources
 * @property {JobData[]} jobs
 * @property {string[]} [labels]
 * @property {string[]} [operationLabels]
 * @property {string[]} [families]
 * @property {{name: string}[]} [materials]
 * @property {WorkData} work
 * @property {number[]} [folds]
 * @property {SearchData} search
 */

/**
 * @typedef {object} ScheduleData
 * @property {Fact[]} facts
 * @property {string[]} [notes]
 * @property {string[]} verdict
 * @property {{label: string, time: number}[]} [causes]
 * @property {QueueData[]} queues
 * @property {WorkListData[]} workLists
 * @property {WorkData} [work]
 * @property {number[]} [handovers]
 * @property {StockData[]} [stocks]
 * @property {LoadData} [load]
 * @property {StateData[]} [states]
 * @property {number[]} [moved]
 * @property {number[]} [slipped]
 * @property {number[]} critical
 * @property {string[]} reasons
 */

/**
 * What a Gantt chart shows.
 * @typedef {object} Scene
 * @property {Schedule} schedule
 * @property {string} view What the rows are: all, machine, resource, material or job.
 * @property {string} colour What the bars' colours stand for.
 * @property {boolean} critical Whether to mark the critical path.
 * @property {boolean} earlier Whether to show the earlier plan.
 * @property {Uint8Array | null} matches By operation, while searching.
 * @property {number} selected An operation, or -1.
 * @property {number} selectedRow The row in which it was selected, or -1.
 * @property {TimeAxis} axis
 * @property {number} from A place on the axis.
 * @property {number} to A place on the axis.
 */

/** @typedef {{width: number, height: number, rowHeight: number, scroll: number, longestName: number}} Frame */
