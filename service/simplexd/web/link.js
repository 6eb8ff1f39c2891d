// A link that carries a model and its choices after the #, which a browser sends to no server.

import { LARGEST_EDITED } from "./editor.js";

const PREFIX = "#model=";
const LONGEST_LINK = 32_000; // mail and chat programs cut longer ones

// Returns null if the link would be too long.
export async function linkTo(shared) {
  const packed = new Blob([JSON.stringify(shared)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  if (shared.text.length > LARGEST_EDITED || bytes.length > LONGEST_LINK * 0.75) return null;
  const letters = btoa(String.fromCharCode(...bytes)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(PREFIX + letters, location.href).href;
}

export const hasLink = () => location.hash.startsWith(PREFIX);

// What the address carries, or null if it is damaged. It is taken off, so a reload keeps later edits.
export async function takeLink() {
  const letters = location.hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  history.replaceState(null, "", location.pathname + location.search);
  try {
    const bytes = Uint8Array.from(atob(letters), (letter) => letter.charCodeAt(0));
    const reader = new Blob([bytes]).stream()
      .pipeThrough(new DecompressionStream("deflate")).pipeThrough(new TextDecoderStream()).getReader();
    let text = "";
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      text += part.value;
      if (text.length > 4 * LARGEST_EDITED) return null;
    }
    const shared = JSON.parse(text);
    return typeof shared.text === "string" ? shared : null;
  } catch {
    return null;
  }
}
