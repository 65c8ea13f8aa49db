// The same six requests, as each server or collector writes them.

const AGENT = "Mozilla/5.0 (X11; Linux) Demo/1.0 (KHTML, like Gecko)";

export const REQUESTS = [
  ["192.0.2.1", "www.example.org", "/a", "v=2", "GET", 200, 100],
  ["192.0.2.2", "img.example.net", "/a", "v=2", "GET", 200, 200],
  ["192.0.2.1", "www.example.org", "/a", "", "GET", 200, 300],
  ["192.0.2.3", "www.example.org", "/a", "v=2", "GET", 200, 100],
  ["192.0.2.2", "www.example.org", "/form", "", "POST", 200, 50],
  ["192.0.2.3", "img.example.net", "/gone", "", "GET", 404, 150],
].map(([client, host, path, query, method, status, size], place) => {
  const [clock, uri] = [`10:00:${10 + 7 * place}`, query ? `${path}?${query}` : path];
  const [local, iso] = [`01/Mar/2024:${clock} +0000`, `2024-03-01T${clock}Z`];
  const line = `${method} ${uri} HTTP/1.1`;
  const tail = `[${local}] "${line}" ${status} ${size} "-" "${AGENT}"`;
  const ts = Date.parse(iso) / 1000;
  return {
    client,
    host,
    path,
    query,
    method,
    status,
    size,
    clock,
    uri,
    local,
    iso,
    line,
    tail,
    ts,
    port: 4000 + place,
  };
});

const combined = (r) => `${r.client} - - ${r.tail}`;
const json = (make) => (r) => JSON.stringify(make(r));

/** Each has the host. */
export const WITH_HOSTS = {
  "a host in front": (r) => `${r.host} ${combined(r)}`,
  "a host and its port, with an identity and a user": (r) => `${r.host}:443 ${r.client} s0x alice ${r.tail}`,
  "a host in the second place": (r) => `${r.client} ${r.host} - ${r.tail}`,
  "AWS's load balancer": (r) =>
    `https ${r.iso} app/x/1 ${r.client}:${r.port} 203.0.113.5:80 0.001 0.002 0.000 ${r.status} 200 120 ${r.size} "${r.method} https://${r.host}:443${r.uri} HTTP/1.1" "${AGENT}" ECDHE`,
  "AWS's classic load balancer": (r) =>
    `${r.iso} x ${r.client}:${r.port} - -1 -1 -1 ${r.status} 0 0 ${r.size} "${r.method} http://${r.host}:80${r.uri} HTTP/1.1" "${AGENT}" - -`,
  Envoy: (r) =>
    `[${r.iso}] "${r.line}" ${r.status} - 0 ${r.size} 3 2 "${r.client},10.0.0.1" "${AGENT}" "id" "${r.host}" "203.0.113.5:80"`,
  S3: (r) =>
    `0123abcd ${r.host} [${r.local}] ${r.client} - REQ REST.GET.OBJECT a "${r.line}" ${r.status} - ${r.size} ${r.size} 9 8 "-" "${AGENT}" -`,
  Squid: (r) =>
    `${r.ts + 2}.500   2500 ${r.client} TCP_MISS/${r.status} ${r.size} ${r.method} http://${r.host.toUpperCase()}${r.uri} - DIRECT/- -`,
  Caddy: json((r) => ({
    ts: r.ts,
    logger: "http.log.access",
    request: { remote_ip: "10.0.0.1", client_ip: r.client, method: r.method, host: r.host, uri: r.uri },
    user_id: "",
    size: r.size,
    status: r.status,
  })),
  Traefik: json((r) => ({
    ClientHost: r.client,
    DownstreamContentSize: r.size,
    DownstreamStatus: r.status,
    RequestHost: r.host,
    RequestMethod: r.method,
    RequestPath: r.uri,
    RouterName: "site@docker",
    StartUTC: r.iso,
    time: "2024-03-01T11:00:00Z",
  })),
  Cloudflare: json((r) => ({
    ClientIP: r.client,
    ClientRequestHost: r.host,
    ClientRequestMethod: r.method,
    ClientRequestURI: r.uri,
    EdgeResponseBytes: r.size,
    EdgeResponseStatus: r.status,
    EdgeStartTimestamp: r.iso,
  })),
  "CloudFront's JSON": json((r) => ({
    date: "2024-03-01",
    time: r.clock,
    "sc-bytes": String(r.size),
    "c-ip": r.client,
    "cs-method": r.method,
    "cs(Host)": "d1.example.com",
    "cs-uri-stem": r.path,
    "sc-status": String(r.status),
    "cs-uri-query": r.query || "-",
    "x-host-header": r.host,
  })),
  "nginx's JSON, behind a proxy": json((r) => ({
    time: r.iso,
    remote_addr: "10.0.0.1",
    http_x_forwarded_for: `${r.client}, 10.0.0.2`,
    host: r.host,
    method: r.method,
    uri: r.path,
    args: r.query,
    status: r.status,
    bytes_sent: r.size,
  })),
  "a table": (r, place) =>
    `${place === 0 ? "time,client,host,path,size,method,status\n" : ""}${[r.iso, r.client, r.host, r.uri, r.size, r.method, r.status]}`,
  "IIS, in local time": (r, place) =>
    `${place === 0 ? "#Fields: date-local time-local cs-method cs-host cs-uri-stem cs-uri-query c-ip sc-status sc-bytes\n" : ""}2024-03-01 ${r.clock}.000 ${r.method} ${r.host} ${r.path} ${r.query || "-"} "${r.client}" ${r.status} ${r.size}`,
};

export const WITHOUT_HOSTS = {
  "a list of forwarded clients": (r, place) => `${r.client}${place % 2 ? ", 10.0.0.1" : ""} - - ${r.tail}`,
  HAProxy: (r) =>
    `Mar  1 ${r.clock} lb1 haproxy[9]: ${r.client}:${r.port} [01/Mar/2024:${r.clock}.000] fe~ be/s1 0/0/1/4/5 ${r.status} ${r.size} - - ---- 2/1/0/0/0 0/0 {a b|c} "${r.line}"`,
  "Traefik's text": (r) => `${combined(r)} 1 "site@docker" "http://172.18.0.2:80" 3ms`,
  syslog: (r) => `Mar  1 ${r.clock} web1 nginx: ${combined(r)}`,
  "syslog with a process": (r) => `${r.iso} web1 httpd[812]: ${combined(r)}`,
  "syslog as in RFC 5424": (r) => `<190>1 ${r.iso} web1 nginx 812 - - ${combined(r)}`,
  Compose: (r) => `web-1  | ${combined(r)}`,
  "Compose with time stamps": (r) => `web-1  | ${r.iso} ${combined(r)}`,
  Kubernetes: (r) => `${r.iso} stdout P ${combined(r).slice(0, 30)}\n${r.iso} stdout F ${combined(r).slice(30)}`,
  kubectl: (r) => `[pod/web-5d/nginx] ${combined(r)}`,
  Docker: json((r) => ({ log: `${combined(r)}\n`, stream: "stdout", time: r.iso })),
  "JSON with a request line": json((r) => ({
    time_local: r.local,
    remote_addr: r.client,
    request: r.line,
    status: String(r.status),
    body_bytes_sent: String(r.size),
  })),
  Logstash: json((r) => ({
    "@timestamp": r.iso,
    path: "/var/log/httpd/access_log",
    host: "web1",
    clientip: r.client,
    verb: r.method,
    request: r.uri,
    response: String(r.status),
    bytes: String(r.size),
  })),
  Fluentd: json((r) => ({
    time: r.iso,
    host: r.client,
    user: "-",
    method: r.method,
    path: r.uri,
    code: r.status,
    size: r.size,
  })),
};

export const logOf = (write) => `${REQUESTS.map(write).join("\n")}\n`;
