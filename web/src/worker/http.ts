const TIMEOUT_MS = 60_000;

const answers = new Map<string, { status: number; content: Uint8Array }>();
const NO_ANSWER = { status: 0, content: new Uint8Array() };

/** Python gives each new try of a call an address of its own, but it is the same call. */
function callOf(method: string, url: string, body?: string): string {
  return `${method} ${url.replace(/[?&]try=\w+$/, "")} ${body}`;
}

/** What the same call last gave, with no new call. */
export function earlierAnswer(method: string, url: string, body?: string) {
  return answers.get(callOf(method, url, body)) ?? NO_ANSWER;
}

/**
 * A call to SCB. Python waits for the answer, so the call is synchronous, which a worker allows.
 * The status is 0 when there is no answer, or when the browser will not show it to the page.
 */
export function http(method: string, url: string, body?: string) {
  const request = new XMLHttpRequest();
  request.open(method, url, false);
  request.timeout = TIMEOUT_MS;
  request.responseType = "arraybuffer";
  if (body) request.setRequestHeader("Content-Type", "application/json");
  try {
    request.send(body);
  } catch {
    return NO_ANSWER;
  }
  const answer = { status: request.status, content: new Uint8Array(request.response ?? []) };
  answers.set(callOf(method, url, body), answer);
  return answer;
}
