// Asking the server to do a job. job.go and event.go define what goes each way.

// submit passes the job's events to receive, in batches. The last is always an end, even
// if the server fails, unless signal aborts the job first. An empty batch comes first, and
// means that the job has stopped waiting for its turn.
export async function submit(job, signal, receive) {
  for await (const events of answer(job, signal)) {
    if (signal.aborted) return;
    receive(events);
  }
}

async function* answer(job, signal) {
  try {
    const response = await fetch("page/job", {
      method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(job), signal,
    });
    if (!response.ok) return yield [{ end: { reason: "refused", text: (await response.text()).trim() } }];
    yield [];
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let chunk, unread = ""; !(chunk = await reader.read()).done; ) {
      const lines = (unread + chunk.value).split("\n");
      unread = lines.pop();
      const events = lines.map((line) => JSON.parse(line));
      yield events;
      if (events.at(-1)?.end) return;
    }
  } catch {
    // A connection that fails is reported like one that ends too soon.
  }
  yield [{ end: { reason: "lost" } }];
}

// trouble explains an end that no job hopes for. For any other it returns undefined.
export function trouble(end) {
  return {
    error: "The program has an error.",
    timeout: "Stopped at the playground’s limit on time.",
    memory: "Stopped at the playground’s limit on memory.",
    output: "Stopped at the playground’s limit on output.",
    crash: "The run failed. The terminal of pf serve may say why.",
    lost: "The server does not answer. Is pf serve still running?",
    refused: end.text,
  }[end.reason];
}

// firstBounds reads -n and --depth from a comment "-- flags: …", as some examples have.
export function firstBounds(program) {
  const flags = /^--\s*flags:(.*)/m.exec(program)?.[1] ?? "";
  const number = (pattern) => Number(pattern.exec(flags)?.[1] ?? 0);
  return { take: number(/ (?:-n|--take)[ =](\d{1,9})/), depth: number(/ --depth[ =](\d{1,9})/) };
}
