// Requests to the server. Paths are relative, so each carries the token of the address.
import { inPlainWords, say } from "./language.js";

export class ServerError extends Error {
  // With no `status`, there was no answer.
  constructor(status, answer = {}) {
    super(!status ? say("server.silent") : status === 403 ? say("server.restarted") : inPlainWords(answer.error ?? `HTTP ${status}`));
    Object.assign(this, { status, answer, isUnreachable: !status || status === 403 });
  }
}

export async function send(method, path, body) {
  const isJson = body !== undefined && !(body instanceof Blob);
  const response = await fetch(path, {
    method,
    body: isJson ? JSON.stringify(body) : body,
    headers: isJson ? { "Content-Type": "application/json" } : {},
    keepalive: method === "PUT", // an edit must arrive even if the tab closes at once
  }).catch(() => undefined);
  if (!response?.ok) throw new ServerError(response?.status, await response?.json().catch(() => undefined));
  return response;
}

export async function fetchJson(...request) {
  const response = await send(...request);
  return response.json().catch(() => Promise.reject(new ServerError())); // it stopped in mid-answer
}
