import { readFileSync } from "node:fs";
import type { AgentUsage } from "../../shared/net/protocol.js";

/** What this process has used so far. */
export function usageOfProcess(waitSeconds: number): AgentUsage {
  return { pid: process.pid, waitSeconds, peakRssBytes: peakRssKilobytes() * 1024 };
}

/** On Linux, `maxRSS` starts at the size of the parent, which for an agent is the coordinator. */
function peakRssKilobytes(): number {
  const own = process.platform === "linux" && /^VmHWM:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "latin1"));
  return own ? Number(own[1]) : process.resourceUsage().maxRSS;
}
