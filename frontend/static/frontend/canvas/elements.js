// Elements from plain values. Strings become text, never markup.
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat(3).filter(Boolean));
  return element;
}
export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) => filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

export function change(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

export const cut = (text, letters) => (text.length <= letters ? text : `${text.slice(0, letters - 1)}…`);

export function twoLines(text, letters) {
  if (text.length <= letters) return [text];
  const space = text.lastIndexOf(" ", letters);
  const end = space > 0 ? space : letters;
  return [text.slice(0, end), cut(text.slice(end).trim(), letters)];
}

// A group whose children are made again only when what they show has changed.
export class Layer {
  element = svg("g");
  #made = new Map();

  show(looks, make) {
    for (const [key, { element }] of this.#made) {
      if (looks.has(key)) continue;
      element.remove();
      this.#made.delete(key);
    }
    for (const [key, look] of looks) {
      const [old, signature] = [this.#made.get(key), JSON.stringify(look)];
      if (old?.signature === signature) continue;
      const element = make(look, key);
      if (old) old.element.replaceWith(element);
      else this.element.append(element);
      this.#made.set(key, { element, signature });
    }
  }

  get(key) {
    return this.#made.get(key)?.element;
  }
}
