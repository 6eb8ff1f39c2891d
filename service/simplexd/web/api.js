// The public API, as the page uses it. Addresses are relative, so any path prefix will do.

export class ServiceError extends Error {
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

const QUICK_SECONDS = 1; // a solve that needs longer becomes a job, with progress

export const queryOf = (options) => {
  const texts = Object.entries(options).map(([name, value]) => [name, typeof value === "object" ? JSON.stringify(value) : value]);
  const query = new URLSearchParams(texts).toString();
  return query && `?${query}`;
};

export class Service {
  constructor(key, signal) {
    this.headers = key ? { Authorization: `Bearer ${key}` } : {};
    this.signal = signal;
  }

  async send(method, route, body, { signal = this.signal, accept = "*/*" } = {}) {
    const reply = await fetch(route, { method, body, signal, headers: { ...this.headers, Accept: accept } });
    if (reply.ok) return reply;
    const fallback = { title: "No answer", detail: `The service replied with HTTP ${reply.status}.` };
    throw new ServiceError(await reply.json().catch(() => fallback));
  }

  async post(route, options, body, signal) {
    return (await this.send("POST", `v1/${route}${queryOf(options)}`, body, { signal })).json();
  }

  // Returns null if the solve needs longer than a moment.
  async solveQuickly(body, options) {
    const quick = await this.post("solve", { ...options, time_limit: QUICK_SECONDS }, body);
    return quick.status === "time_limit" || quick.stats.solve_seconds >= QUICK_SECONDS ? null : quick;
  }

  // Not to be aborted: a job that is accepted must be known, so that it can be deleted.
  async submit(body, options) {
    const { id } = await this.post("jobs", options, body, null);
    if (this.signal.aborted) await this.forget(id);
    this.signal.throwIfAborted();
    return id;
  }

  forget(id) {
    return this.send("DELETE", `v1/jobs/${id}`, undefined, { signal: null }).catch(() => {});
  }

  // EventSource cannot send a key, so the stream is read by hand. One that ends early is reopened.
  async follow(id, onProgress) {
    for (;;) {
      const reply = await this.send("GET", `v1/jobs/${id}/events`);
      const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
      let pending = "";
      for (let part = await reader.read(); !part.done; part = await reader.read()) {
        const events = (pending + part.value).split("\n\n");
        pending = events.pop();
        for (const [, name, text] of events.map((event) => /^event: (\w+)\ndata: (.*)/s.exec(event) ?? [])) {
          const data = text && JSON.parse(text);
          if (name === "result") return data;
          if (name === "progress") onProgress(data);
          if (data?.state === "queued") onProgress(null);
          if (data?.state === "failed") throw new ServiceError(data.error);
          if (data?.state === "cancelled") throw new DOMException("The job was cancelled.", "AbortError");
        }
      }
    }
  }
}
