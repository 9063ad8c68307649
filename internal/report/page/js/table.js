const PRINTED_TABLE_ROWS = 1000;
const NATURAL_ORDER = new Intl.Collator('en', {numeric: true});

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {string} className
 * @property {(item: number) => Node | string} cell
 * @property {(item: number) => number | string} [key] What the column sorts by, if it does.
 */

/** A sortable table that holds one page of rows at a time, however many items it has. */
class Table {
  /**
   * @param {HTMLElement} place
   * @param {Column[]} columns
   * @param {number} pageSize
   */
  constructor(place, columns, pageSize) {
    this.columns = columns;
    this.pageSize = pageSize;
    /** @type {number[]} */
    this.items = [];
    this.first = 0;
    this.sorted = -1;
    this.descending = false;
    this.headers = columns.map(({title, className, key}, column) => {
      const sort = () => this.sort(column, column === this.sorted && !this.descending);
      // A browser leaves buttons out of the headings that it repeats on each sheet, so the paper gets plain text.
      const content = key ? [button(title, sort), element('span', 'on-paper', title)] : [title];
      return Object.assign(element('th', className, ...content), {scope: 'col'});
    });
    this.body = element('tbody', '');
    this.position = element('span', '');
    this.previous = button('Previous', () => this.turnTo(this.first - pageSize));
    this.next = button('Next', () => this.turnTo(this.first + pageSize));
    this.pager = element('div', 'pager', this.position, this.previous, this.next);
    const table = element('table', '', element('thead', '', element('tr', '', ...this.headers)), this.body);
    place.replaceChildren(element('div', 'scroll', table), this.pager);
  }

  /** @param {number[]} items */
  show(items) {
    this.items = items;
    this.sort(this.sorted, this.descending);
  }

  /**
   * @param {number} column
   * @param {boolean} descending
   */
  sort(column, descending) {
    Object.assign(this, {sorted: column, descending});
    this.headers.forEach((header, i) => { header.ariaSort = i !== column ? null : descending ? 'descending' : 'ascending'; });
    const key = this.columns[column]?.key;
    if (key) this.items.sort((a, b) => compareKeys(key(a), key(b)) * (descending ? -1 : 1) || a - b);
    this.turnTo(0);
  }

  /**
   * @param {number} first
   * @param {number} count
   */
  turnTo(first, count = this.pageSize) {
    const page = this.items.slice(first, first + count);
    this.first = first;
    this.body.replaceChildren(...page.map(item =>
      element('tr', '', ...this.columns.map(({className, cell}) => element('td', className, cell(item))))));
    this.position.textContent = `${first + 1}–${first + page.length} of ${this.items.length}`;
    this.previous.disabled = first === 0;
    this.next.disabled = first + count >= this.items.length;
    this.pager.hidden = page.length === this.items.length;
  }

  /** @param {boolean} printing */
  setPrinting(printing) {
    this.turnTo(0, printing ? PRINTED_TABLE_ROWS : this.pageSize);
  }
}

/**
 * @param {number | string} a
 * @param {number | string} b
 */
function compareKeys(a, b) {
  return typeof a === 'string' ? NATURAL_ORDER.compare(a, String(b)) : Number(a > Number(b)) - Number(a < Number(b));
}

/**
 * @param {string} title
 * @param {(item: number) => number} key Gives Infinity for an empty cell.
 * @param {(value: number) => Node | string} format
 * @returns {Column}
 */
function numberColumn(title, key, format) {
  return {title, className: 'number', key, cell: item => Number.isFinite(key(item)) ? format(key(item)) : ''};
}

/**
 * @param {string} title
 * @param {(item: number) => string} text
 * @returns {Column}
 */
function textColumn(title, text) {
  return {title, className: 'name', key: text, cell: item => element('span', '', text(item))};
}

/**
 * @param {string} title
 * @param {(item: number) => string} text
 * @param {(item: number) => void} action
 * @returns {Column}
 */
function linkColumn(title, text, action) {
  return {title, className: 'name', key: text, cell: item => button(text(item), () => action(item))};
}
