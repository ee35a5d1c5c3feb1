// What the address field and the map's search share.
const PAUSE_MS = 200;
const MAX_LENGTH = 200;

/** Fill `list` with what `url` answers to the text of `input`. Gives {ask, close}. */
export function suggest(list, url, input, drawn = () => {}) {
  let timer, asking;

  function close() {
    clearTimeout(timer);
    asking?.abort();
    list.replaceChildren();
  }

  async function draw() {
    const { signal } = (asking = new AbortController());
    const query = new URLSearchParams({ text: input.value.slice(0, MAX_LENGTH) });
    // The page already says when the server is silent.
    const html = await fetch(`${url}?${query}`, { signal })
      .then((response) => (response.ok && !response.redirected ? response.text() : ""))
      .catch(() => "");
    if (signal.aborted) return;
    list.innerHTML = html.trim();
    list.inert = false;
    drawn();
  }

  function ask() {
    if (!input.value.trim()) return close();
    clearTimeout(timer);
    asking?.abort();
    list.inert = true; // its buttons are about the text before
    timer = setTimeout(draw, PAUSE_MS);
  }

  return { ask, close };
}
