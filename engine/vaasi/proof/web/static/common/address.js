// The server has a new token at each start. A tab that has the new one tells the older tabs.

export const APPLICATION = "application"; // the channel of all its pages

export function followRestarts(channelName, onMoved) {
  const channel = new BroadcastChannel(channelName);
  channel.addEventListener("message", ({ data }) => {
    history.replaceState(null, "", location.pathname.replace(/[^/]+/, data) + location.hash);
    onMoved();
  });
  channel.postMessage(location.pathname.split("/")[1]);
}
