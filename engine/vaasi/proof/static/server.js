// Requests to the server. Paths are relative, so each carries the token of the address.

export class ServerError extends Error {
  constructor(status, answer) {
    super(answer.error ?? `the server answered ${status}`);
    Object.assign(this, { status, answer });
  }
}

export async function send(method, path, body) {
  const isJson = body !== undefined && !(body instanceof Blob);
  const response = await fetch(path, {
    method,
    body: isJson ? JSON.stringify(body) : body,
    headers: isJson ? { "Content-Type": "application/json" } : {},
    keepalive: method === "PUT", // an edit must arrive even if the tab closes at once
  });
  if (!response.ok) throw new ServerError(response.status, await response.json().catch(() => ({})));
  return response;
}

export const fetchJson = async (...request) => (await send(...request)).json();
