// Starts the page, and takes the files that are chosen or dropped.
import { byId } from "./common/dom.js";
import { loadFonts } from "./common/fonts.js";
import { reporting } from "./common/notice.js";
import { fetchJson } from "./common/server.js";
import "./keys.js";
import { openNamedPage } from "./page/navigation.js";
import { inTurn, openPage, pageId } from "./page/page.js";
import { loadProject, project } from "./project/page-list.js";
import { addFiles, learn } from "./project/project.js";
import { resume } from "./saving/restart.js";
import { offerPalette } from "./typing/palette.js";
import { offerKeyMaps } from "./typing/typing.js";

const REFRESH_MILLISECONDS = 300;

const add = reporting(async (files) => {
  const first = await addFiles(files);
  await loadProject();
  if (project.pages.some(({ id }) => id === first)) await inTurn(() => openPage(first));
});
byId("files").addEventListener("change", async ({ target }) => {
  await add([...target.files]);
  target.value = "";
});
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") add([...event.dataTransfer.files]);
  });
}

let refresh;
document.addEventListener("saved", () => {
  clearTimeout(refresh);
  refresh = setTimeout(() => loadProject().catch(() => {}), REFRESH_MILLISECONDS);
});
document.addEventListener("stale", reporting(() => inTurn(() => openPage(pageId))));
addEventListener("hashchange", reporting(openNamedPage));
byId("keys").querySelector("button").addEventListener("click", () => byId("keys").close());

async function loadScripts() {
  const { keyMaps, palette, fonts } = await fetchJson("GET", "typing");
  offerKeyMaps(keyMaps);
  offerPalette(palette);
  await loadFonts(fonts);
}

await reporting(loadScripts)(); // first, as a new font has every item of the page list laid out again
await reporting(loadProject)();
await reporting(resume)(project);
await reporting(openNamedPage)();
await reporting(learn)("GET");
