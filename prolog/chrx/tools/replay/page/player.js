// The position in the run, the filters, and the keys and controls that change them.
'use strict';

class Player {
  /** @param {Recording} recording */
  constructor(recording) {
    this.recording = recording;
    this.now = 0;
    /** @type {Constraint | undefined} */
    this.chosen = undefined;
    /** The steps that pass the filters. */
    this.shown = recording.steps;
    this.slider = /** @type {HTMLInputElement} */ (part('slider'));
    this.ruleFilter = /** @type {HTMLSelectElement} */ (part('rule-filter'));
    this.symbolFilter = /** @type {HTMLSelectElement} */ (part('constraint-filter'));
    this.plot = new Plot(/** @type {HTMLCanvasElement} */ (part('plot')), recording.steps);

    this.introduce();
    this.listen();
    part('why').replaceChildren(...whyContents(this));
    this.filter();
  }

  introduce() {
    const { data, steps } = this.recording;
    const goal = this.recording.text(data.goal, 0);
    document.title = `${goal} \u2013 chrx replay`;
    part('goal').textContent = goal;
    part('outcome').textContent = `${data.outcome} ${this.answer()}`.trim();
    const limit = steps.length > data.limit ? counted(data.limit, 'step') : 'size';
    const notices = [
      data.cut && `Recording stopped at its limit of ${limit}. The goal went on.`,
      data.partial && `Of the store that was there before the goal, only ${counted(steps[0].size, 'constraint')} are shown.`,
      data.forgetful && 'Over 1,000 variables were unbound at once, so one may show under two names, or miss a binding.',
    ].filter(Boolean);
    part('notice').textContent = notices.join(' ');
    part('notice').hidden = notices.length === 0;
    this.slider.max = String(steps.length - 1);
    fillFilter(this.ruleFilter, data.rules.map((rule) => `${rule.name} (${rule.place})`));
    fillFilter(this.symbolFilter, data.symbols);
  }

  answer() {
    const { data, steps } = this.recording;
    const names = data.succeeded && !data.cut ? data.names : [];
    const values = names.map((name, variable) => [name, this.recording.text([variable], steps.length - 1)]);
    return values.flatMap(([name, value]) => (name === value ? [] : `${name} = ${value}`)).join(', ');
  }

  listen() {
    const moves = { first: -Infinity, previous: -1, next: 1, last: Infinity };
    for (const [id, distance] of Object.entries(moves)) {
      part(id).addEventListener('click', () => this.move(distance));
    }
    document.addEventListener('keydown', (event) => this.press(event));
    this.slider.addEventListener('input', () => this.goTo(this.slider.valueAsNumber));
    this.plot.canvas.addEventListener('click', (event) => this.goTo(this.plot.stepAt(event.offsetX)));
    this.ruleFilter.addEventListener('change', () => this.filter());
    this.symbolFilter.addEventListener('change', () => this.filter());
    addEventListener('resize', () => this.repaint());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.repaint());
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const stride = event.shiftKey ? 100 : 1;
    const distance = { ArrowLeft: -stride, ArrowRight: stride, Home: -Infinity, End: Infinity }[event.key];
    if (distance !== undefined && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      this.move(distance);
    }
  }

  /** The first of the shown steps that is not before the present one. */
  index() {
    const found = this.shown.findIndex((step) => step.number >= this.now);
    return found < 0 ? this.shown.length : found;
  }

  /** @param {number} distance In shown steps. */
  move(distance) {
    const index = this.index();
    const from = distance > 0 && this.shown[index]?.number !== this.now ? index - 1 : index;
    const target = this.shown[Math.max(0, Math.min(this.shown.length - 1, from + distance))];
    if (target && (!Number.isFinite(distance) || Math.sign(target.number - this.now) === Math.sign(distance))) {
      this.goTo(target.number);
    }
  }

  goTo = (/** @type {number} */ step) => {
    this.now = Math.max(0, Math.min(this.recording.steps.length - 1, step));
    this.render();
  };

  choose = (/** @type {Constraint} */ constraint) => {
    this.chosen = constraint;
    part('why').replaceChildren(...whyContents(this));
    this.render();
    part('why').focus();
  };

  filter() {
    const [rule, symbol] = [this.ruleFilter, this.symbolFilter].map(selected);
    const involves = (/** @type {Step} */ step) =>
      [step.kept, step.removed, step.added].some((some) => some.some((constraint) => constraint.symbol === symbol));
    this.shown = this.recording.steps.filter(
      (step) => (rule === undefined || step.rule === this.recording.data.rules[rule]) && (symbol === undefined || involves(step)),
    );
    this.repaint();
  }

  isFiltered() {
    return this.shown.length < this.recording.steps.length;
  }

  repaint() {
    this.plot.prepare(this.isFiltered() ? this.shown : []);
    this.render();
  }

  render() {
    const last = this.recording.steps.length - 1;
    const panel = document.activeElement?.closest('section');
    this.slider.valueAsNumber = this.now;
    part('position').textContent = `Step ${this.now.toLocaleString('en')} of ${last.toLocaleString('en')}`;
    part('steps-title').textContent = this.isFiltered() ? `${counted(this.shown.length, 'step')} filtered` : 'Steps';
    part('step').replaceChildren(...stepContents(this));
    part('store').replaceChildren(...storeContents(this, selected(this.symbolFilter)));
    this.plot.draw(this.now);

    const list = part('steps');
    const index = this.index();
    list.replaceChildren(...stepItems(this, this.shown, index));
    const row = /** @type {HTMLElement | undefined} */ (list.children[Math.min(index, stepsAround, list.children.length - 1)]);
    list.scrollTop = (row?.offsetTop ?? 0) - list.clientHeight / 2;
    if (document.activeElement === document.body) {
      panel?.focus({ preventScroll: true });
    }
  }
}

/**
 * @param {HTMLSelectElement} select
 * @param {string[]} labels
 */
function fillFilter(select, labels) {
  select.append(new Option('all', ''));
  labels.forEach((label, index) => select.append(new Option(label, String(index))));
}

/** @param {HTMLSelectElement} select */
function selected(select) {
  return select.value === '' ? undefined : Number(select.value);
}

new Player(new Recording(JSON.parse(part('recording').textContent ?? '')));
