// What openapi.yaml describes, as far as the console reads it.

/** @typedef {{name: string, role: string}} Caller */
/** @typedef {{protocol: string, name: string, up: boolean, since: string, profile: ?string, lastError: ?string, lastErrorAt: ?string}} Peer */
/**
 * @typedef {{name: string, service: string, version: string, startedAt: string, state: string, waitingFor: string[],
 *   peers: Peer[], calls: number[], refusals: number[], traceIncompleteAt: ?string}} TierNode
 */
/** @typedef {{identity: string, live: boolean, drained: boolean, pins: number, weight: number, policy: {digest: ?string, fault: ?string}}} Pdf */
/** @typedef {{time: string, intervalSeconds: number, nodes: TierNode[], pdfs: Pdf[]}} Status */
/** @typedef {{uplinkBps: number, downlinkBps: number, qci: number}} Qos */
/** @typedef {Qos & {gate: string, filters: string[]}} Flow */
/** @typedef {Qos & {nsapi: ?number, address: ?string, apn: ?string, state: string, decisionVersion: number, flows: (Flow & {name: string})[]}} Context */
/** @typedef {{id: string, via: string, state: string, emergency: boolean, reason: string, flows: (Flow & {component: number, flow: number})[]}} Session */
/** @typedef {{pdf: ?string, registrationCount: number, connections: {gateway: string}[], contexts: Context[]}} Ue */
/** @typedef {{time: string, protocol: string, kind: string, from: ?string, to: ?string, summary: string, reason: string}} TraceEvent */
/** @typedef {{name: string, uri: string, members: string[], ceilingBps: ?number}} Group */
/** @typedef {{type: string, id: string, pdf: string, keyId: number, signatureValid: boolean, group: ?string, ues: number}} Explanation */
/**
 * @template T
 * @typedef {{items: T[], next: ?string}} Page
 */
/**
 * @typedef {{caller: Caller, status: Status, ue: Ue, sessions: Page<Session>, groups: Page<Group>,
 *   calls: Page<{id: string, pdf: ?string, ue: string[]}>, trace: {names: string[], subject: string, events: TraceEvent[]}}} Resources
 */

/**
 * What a page is given.
 * @typedef {object} Shell
 * @property {string} argument what follows its name in the address
 * @property {boolean} mayChange whether the user is an operator
 * @property {(question: string, change: () => Promise<unknown>, done: string) => Promise<void>} act asks first
 */

/** @typedef {{title: string, live: boolean, render: (shell: Shell) => Promise<import("./dom.js").Child[]>}} View */

export {};
