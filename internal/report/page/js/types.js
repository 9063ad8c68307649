// The files of this folder share one scope: the page holds them as one script, which then calls main.
// These types mirror page_shop.go and page_schedule.go. Times are ticks.

/**
 * @typedef {{label: string, value: string, note: string}} Fact
 * @typedef {{zone: string, origin: number, unitSeconds: number, offsets: {from: number, offset: number}[]}} ClockData
 * @typedef {{name: string, stops?: number[], downtime?: number[], tooManyStops?: boolean}} MachineData
 * @typedef {{name: string, size: number, release?: number, due?: number, weight: number}} JobData
 * @typedef {{name: string, family: string}} OperationKind
 * @typedef {{values: number[], seed: number, schedule: number | null}} ParetoPoint
 * @typedef {{turns?: number[], pauses?: number[], setups?: number[], use: number[], busy: number}} QueueData
 */

/**
 * @typedef {object} SearchData
 * @property {Fact[]} [facts]
 * @property {string} objective
 * @property {number | null} bound
 * @property {string[]} axes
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
 * @property {JobData[]} jobs
 * @property {OperationKind[]} kinds
 * @property {number[]} operations
 * @property {SearchData} search
 */

/**
 * @typedef {object} ScheduleData
 * @property {Fact[]} facts
 * @property {string[]} verdict
 * @property {{label: string, time: number}[]} [causes]
 * @property {QueueData[]} queues
 * @property {number[]} critical
 * @property {string[]} reasons
 */

/**
 * What a Gantt chart shows.
 * @typedef {object} Scene
 * @property {Schedule} schedule
 * @property {boolean} byJob Whether rows are orders, not machines.
 * @property {string} colour What the bars' colours stand for.
 * @property {boolean} critical Whether to mark the critical path.
 * @property {Uint8Array | null} matches By operation, while searching.
 * @property {number} selected An operation, or -1.
 * @property {number} from
 * @property {number} to
 */

/** @typedef {{width: number, height: number, rowHeight: number, scroll: number}} Frame */
