// The files that could not be added, each with the reason. A locked PDF asks for its password.
import { byId, fromTemplate } from "../static/common/dom.js";
import { keyFor } from "../static/common/language.js";
import { reporting } from "../static/common/notice.js";
import { fetchJson } from "../static/common/server.js";

export const needsPassword = (english) => keyFor(english ?? "")?.startsWith("fault.password");

// The server keeps a password only until it stops.
export function passwordForm(tryAgain) {
  const form = fromTemplate("password-template");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    reporting(async () => {
      await fetchJson("POST", "passwords", { password: form.querySelector("input").value });
      await tryAgain();
    })();
  });
  return form;
}

export function showFault(name, error, tryAgain) {
  const item = fromTemplate("fault-template");
  const [label, dismiss] = [item.querySelector("b"), item.querySelector("button")];
  [label.textContent, label.nextElementSibling.textContent] = [`${name}:`, error.message];
  dismiss.addEventListener("click", () => item.remove());
  if (needsPassword(error.answer?.error)) dismiss.before(passwordForm(() => (item.remove(), tryAgain())));
  byId("faults").append(item);
}
