// Find and build elements. Text is only ever appended, and never parsed as HTML.

/**
 * Find an element that must be there.
 * @template {Element} Type
 * @param {string} selector
 * @param {new () => Type} type
 * @param {ParentNode} parent
 */
export function findElement(selector, type, parent = document) {
  const element = parent.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The page has no ${selector}.`);
  return element;
}

/** @param {string} id */
export const byId = (id) => findElement(`#${id}`, HTMLElement);

/**
 * Build an HTML element.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
export function html(tag, attributes = {}, ...content) {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  appendContent(element, content);
  return element;
}

/**
 * Build an SVG element.
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
export function svg(tag, attributes = {}, ...content) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  appendContent(element, content);
  return element;
}

/**
 * Replace all that is inside an element.
 * @param {Element} element
 * @param {Content[]} content
 */
export function setContent(element, ...content) {
  element.replaceChildren();
  appendContent(element, content);
}

/**
 * Put a separator between the parts.
 * @param {Content[]} parts
 * @returns {Content}
 */
export function joinContent(parts, separator = ", ") {
  return parts.map((part, i) => [i > 0 && separator, part]);
}

/**
 * @param {Element} element
 * @param {Attributes} attributes
 */
function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function")
      element.addEventListener(name, /** @type {EventListener} */ (value));
    else if (value !== undefined) element.setAttribute(name, String(value));
  }
}

/**
 * @param {Element} element
 * @param {Content} content
 */
function appendContent(element, content) {
  if (Array.isArray(content)) for (const part of content) appendContent(element, part);
  else if (content) element.append(content);
}
