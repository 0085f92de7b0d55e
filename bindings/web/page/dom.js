// Elements are found and made here. Strings only ever become text nodes.

/**
 * @template {Element} T
 * @param {string} selector @param {new () => T} type @returns {T}
 */
export function find(selector, type) {
  const element = document.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${selector}`);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} attributes @param {(Node | string)[]} children
 */
export function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** A message of the solver, whose code is in backticks. @param {string} message */
export function prose(message) {
  return message.split(/`([^`]+)`/).map((part, at) => (at % 2 ? make("code", {}, part) : part));
}
