// The small pictures in the list of pages. They load one at a time, so that no edit waits for them.

const inSight = new Set();
let isLoading = false;

const observer = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) inSight[isIntersecting ? "add" : "delete"](target);
  if (!isLoading) loadAll();
});

async function loadAll() {
  isLoading = true;
  for (const item of inSight) {
    const image = item.querySelector("img");
    observer.unobserve(item);
    inSight.delete(item);
    image.src = `pages/${item.dataset.index}/thumbnail`;
    await image.decode().catch(() => image.removeAttribute("src"));
  }
  isLoading = false;
}

// `item` has an image, and its page's id in `data-index`.
export const showThumbnailWhenSeen = (item) => observer.observe(item);
