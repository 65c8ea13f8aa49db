import { closeSync, openSync, readSync } from "node:fs";
import { basename, extname } from "node:path";

/** The columns of a sweep's tables come after those of its swept paths. */
const HEAD_BYTES = 2 ** 16;
const SCENARIO = /^version: \d+\nname: [\s\S]*?\nseed: -?\d+\n/;
const RESULTS = /^\{\n {2}"version": \d+,\n {2}"seed": -?\d+,\n {2}"(measuredSeconds|currency)": /;

/**
 * How each file that Cachefed writes begins, by its name or else its ending. Folders of all releases are known by these,
 * so a pattern may only ever grow.
 */
const BEGINNINGS: Record<string, RegExp> = {
  "results.json": RESULTS,
  "baseline.json": RESULTS,
  "run.json": /^\{\n {2}"version": \d+,\n {2}"scenario": .*,\n {2}"wallSeconds": /,
  "scenario.resolved.yaml": SCENARIO,
  "recommended.yaml": SCENARIO,
  "advice.json": /^\{\n {2}"version": \d+,\n {2}"isp": /,
  "savings.csv": /^(.*,)?against,isp,metric,n,mean,/,
  "isps.csv": /^isp,requests,cacheHits,aggregated,replicaHits,originFetches,/,
  "groups.csv": /^isp,group,requests,cacheHits,aggregated,/,
  "routers.csv": /^(router,interests,hits,data,inserts,evictions,removals|fromSeconds,toSeconds,router,interests),/,
  "links.csv": /^(from,to,kind,interests,data,nacks,dataBytes,bytes,drops|fromSeconds,toSeconds,from,to,kind),/,
  "packets.csv": /^timeNs,router,action,packet,detail,peer,/,
  "requests.csv": /^timeNs,router,object,chunk,outcome,failure,/,
  "stores.csv": /^router,object,chunk,name,bytes\n/,
  "timeline.csv": /^isp,fromSeconds,toSeconds,requests,cacheHits,/,
  "ranks.csv": /^isp,fromRank,toRank,requests,cacheHits,/,
  "delays.csv": /^isp,fromMs,toMs,requests\n/,
  "runs.csv": /^(.*,)?replication,seed,isp,requests,cacheHits,/,
  "totals.csv": /^(.*,)?replication,seed,isp,requests,cacheHits,/,
  "summary.csv": /^(.*,)?isp,metric,n,mean,low,high[,\n]/,
  "comparison.csv": /^what,published,unit,n,mean,low,high,verdict,/,
  // A power cut can leave a manifest cut short.
  "manifest.json": /^\{\s*"kind": "(cachefed-sweep"|cach[a-z-]*$)/,
  "run.yaml": /^# sha256 [0-9a-f]{64}\n/,
  "report.html": /^<!doctype html>\n<html lang="en"><head>[\s\S]*? – Cachefed<\/title>/,
  ".svg":
    /^<svg xmlns="[^"]+" width="\d+" height="\d+" viewBox="[^"]+" role="img" aria-label="[^"]*" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#222222">/,
  ".sh": /^#!\/bin\/sh\ncd '[\s\S]*' \|\| exit 1\nexec '[\s\S]*main\.js' '(sweep|merge)' /,
};

/** Whether Cachefed wrote the file, so that it may replace or remove it. A table without rows is blank. */
export function isOwnFile(path: string): boolean {
  const head = Buffer.alloc(HEAD_BYTES);
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    // Version control may have changed the ends of its lines.
    const text = head.toString("utf8", 0, readSync(file, head)).replaceAll("\r\n", "\n");
    return text === "" || text === "\n" || beginningOf(basename(path))?.test(text) === true;
  } catch {
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function isOwnName(name: string): boolean {
  return beginningOf(name) !== undefined;
}

function beginningOf(name: string): RegExp | undefined {
  const key = [name, extname(name)].find((each) => Object.hasOwn(BEGINNINGS, each));
  return key === undefined ? undefined : BEGINNINGS[key];
}
