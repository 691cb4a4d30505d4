// The page's address, which names all that is shown: #section/data set/item?name=value&name=value.
// It may stop after any part.

/** Read the address. A link that was cut short in a message has no parts. */
export function currentAddress() {
  const [path = "", settings = ""] = location.hash.slice(1).split("?");
  try {
    return {
      parts: path.split("/").map(decodeURIComponent),
      settings: new URLSearchParams(settings),
    };
  } catch {
    return { parts: [], settings: new URLSearchParams() };
  }
}

/**
 * Read one of the address's settings, such as the search or the chosen trait.
 * @param {string} name
 */
export const addressSetting = (name) => currentAddress().settings.get(name) ?? "";

/**
 * Write an address with these parts. It keeps the current settings, but for the `changes`.
 * @param {string[]} parts
 * @param {Record<string, string>} changes An empty value removes a setting.
 */
export function addressOf(parts, changes = {}) {
  const { settings } = currentAddress();
  for (const [name, value] of Object.entries(changes)) {
    if (value) settings.set(name, value);
    else settings.delete(name);
  }
  return `#${parts.map(encodeURIComponent).join("/")}${settings.size ? `?${settings}` : ""}`;
}

/**
 * Put settings in the address, without drawing the page anew or adding a step to go back to.
 * @param {Record<string, string>} changes
 */
export function rememberSettings(changes) {
  history.replaceState(null, "", addressOf(currentAddress().parts, changes));
  dispatchEvent(new Event("settingschange")); // For the links that hold the address.
}
