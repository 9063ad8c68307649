/** The most letters of a figure that its card has room for in large type. */
const LONG_VALUE = 12;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/** @param {string} id */
function part(id) {
  return byId(id, HTMLElement);
}

/**
 * Makes an element. Strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => void} action
 */
function button(label, action) {
  const made = element('button', '', label);
  made.addEventListener('click', action);
  return made;
}

/**
 * @param {string} id
 * @param {{label: string, css: string}[]} entries
 */
function showLegend(id, entries) {
  part(id).replaceChildren(...entries.map(({label, css}) => {
    const swatch = element('span', 'swatch');
    swatch.style.cssText = css;
    return element('li', '', swatch, label);
  }));
}

/**
 * @param {string} id
 * @param {Fact[]} facts
 */
function showFacts(id, facts) {
  part(id).replaceChildren(...facts.map(({label, value, note}) =>
    element('div', '', element('dt', '', label), element('dd', value.length > LONG_VALUE ? 'value long' : 'value', value), element('dd', 'note', note))));
}

/** @param {{label: string, css: string, share: number}[]} pieces */
function stackedBar(pieces) {
  const shown = pieces.filter(piece => piece.share > 0);
  const bar = element('div', 'bar', ...shown.map(({label, css, share}) => {
    const piece = element('span', '');
    piece.style.cssText = `${css}; width: ${100 * share}%`;
    piece.title = label;
    return piece;
  }));
  bar.role = 'img';
  bar.ariaLabel = shown.map(piece => piece.label).join(', ');
  return bar;
}

/**
 * Shows the box of details beside a point of the window.
 * @param {string} title
 * @param {[string, string][]} rows
 * @param {number} x
 * @param {number} y
 */
function showDetails(title, rows, x, y) {
  const box = part('details');
  const list = element('dl', '', ...rows.filter(([, text]) => text).flatMap(([term, text]) => [element('dt', '', term), element('dd', '', text)]));
  box.replaceChildren(element('strong', '', title), list);
  box.style.left = '0';
  const {width, height} = box.getBoundingClientRect();
  box.style.left = `${Math.max(4, Math.min(x + 14, document.documentElement.clientWidth - width - 4))}px`;
  box.style.top = `${Math.max(4, y + height + 24 > innerHeight ? y - height - 18 : y + 18)}px`;
}

function hideDetails() {
  part('details').replaceChildren();
}
