// The public API. All that is exported here stays supported.
export { createDir248, type ForwardingTable } from "./api/dir-24-8.ts";
export { LimitError, type Network, type NetworkOptions, type Tables } from "./api/network.ts";
export { type CheckOptions, check, type GenerateOptions, generate, type Verdict } from "./api/proofs.ts";
export { loadProtocol, type Protocol, parseProtocol } from "./api/protocol.ts";
export { type AttackOptions, attack } from "./api/search.ts";
export { diagnose, type ProgramSource, type ProgramText } from "./api/source.ts";
export type { AttackResult } from "./attack/result.ts";
export type { Json } from "./core/json.ts";
export type { HostFunction } from "./run/engine/host-functions.ts";
export type { Stats } from "./run/engine/outcome.ts";
export type { ClaimSummary, MonitorReport, Violation } from "./run/monitor/report.ts";
export { type Diagnostic, InputError } from "./source/diagnostic.ts";
