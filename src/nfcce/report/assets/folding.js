// Keep a long part of the page folded, and build it only if it is opened.

import { html, setContent } from "./dom.js";

/**
 * @param {string} label
 * @param {() => Content} build
 */
export function foldedPart(label, build) {
  const body = html("div");
  const summary = html("summary", {}, label);
  summary.addEventListener("click", () => setContent(body, build()), { once: true });
  return html("details", {}, summary, body);
}
