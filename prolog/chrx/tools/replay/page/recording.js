// A recorded run, and what held at each of its steps. Step 0 is the start.
'use strict';

/**
 * @typedef {string | (string | number)[]} Pieces A term's text, with the numbers of its variables in their places.
 * @typedef {[variable: number, value: Pieces, needsBracketsAsOperand: boolean]} Binding
 * @typedef {[identifier: number, symbol: number, text: Pieces]} Entry
 * @typedef {['add', ...Entry, cause: number]
 *   | ['fire', rule: number, kept: number[], removed: number[], values: Pieces[], cause: number]
 *   | ['bind', bindings: Binding[], cause: number]
 *   | ['back', lasting: Binding[], to: number]} Written A cause is the firing whose body was running, or 0. A lasting
 *   binding is older than the choice point, although its step is not.
 * @typedef {{name: string, place: string, source: string, variables: string[]}} Rule
 * @typedef {{goal: Pieces, names: string[], initial: Entry[], steps: Written[], rules: Rule[], symbols: string[],
 *   outcome: string, succeeded: boolean, limit: number, cut: boolean, partial: boolean, forgetful: boolean}} Data
 * @typedef {{number: number, symbol: number, text: Pieces, added: Step, removals: Step[]}} Constraint
 */

class Step {
  /**
   * @param {number} number
   * @param {'start' | Written[0]} kind
   */
  constructor(number, kind) {
    this.number = number;
    this.kind = kind;
    /** The number of the step that backtracks over this one. */
    this.undone = Infinity;
    /** How many constraints are stored after it. */
    this.size = 0;
    /** @type {Step | undefined} For backtracking, the step that it returns to. */
    this.cause = undefined;
    /** @type {Step[]} The calls and bindings of a firing's body, or the steps that backtracking undoes. */
    this.effects = [];
    /** @type {Rule | undefined} */
    this.rule = undefined;
    /** @type {Constraint[]} */
    this.kept = [];
    /** @type {Constraint[]} */
    this.removed = [];
    /** @type {Constraint[]} */
    this.added = [];
    /** @type {Pieces[]} */
    this.values = [];
    /** @type {Binding[]} */
    this.bindings = [];
  }

  /** @param {number} now */
  holdsAt(now) {
    return this.number <= now && now < this.undone;
  }
}

class Recording {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    /** @type {Constraint[]} */
    this.constraints = [];
    /** @type {Map<number, Constraint>} */
    this.identified = new Map();
    /** @type {Map<number, {step: Step, value: Pieces, isLoose: boolean}[]>} */
    this.bindings = new Map();
    /** What the name of a variable starts with, unless the goal names it. */
    this.prefix = '_';
    while (data.names.some((name) => new RegExp(`^${this.prefix}\\d+$`).test(name))) {
      this.prefix += 'G';
    }

    const start = new Step(0, 'start');
    start.added = data.initial.map((entry) => this.introduce(entry, start));
    start.size = start.added.length;
    this.steps = [start];
    const standing = [start];
    for (const written of data.steps) {
      const step = this.read(written, standing);
      this.steps.push(step);
      standing.push(step);
    }
  }

  /**
   * @param {Entry} entry
   * @param {Step} added
   */
  introduce([identifier, symbol, text], added) {
    /** @type {Constraint} */
    const constraint = { number: this.constraints.length + 1, symbol, text, added, removals: [] };
    this.constraints.push(constraint);
    this.identified.set(identifier, constraint);
    return constraint;
  }

  /**
   * @param {Written} written
   * @param {Step[]} standing The steps that have not been undone.
   */
  read(written, standing) {
    const step = new Step(this.steps.length, written[0]);
    if (written[0] === 'back') {
      this.bind(step, written[1]);
      step.cause = this.steps[written[2]];
      step.size = step.cause.size;
      step.effects = standing.splice(standing.findLastIndex((other) => other.number <= written[2]) + 1);
      step.effects.forEach((other) => (other.undone = step.number));
      return step;
    }
    const cause = Number(written.at(-1));
    if (written[0] === 'add') {
      step.added = [this.introduce([written[1], written[2], written[3]], step)];
    } else if (written[0] === 'fire') {
      const known = (/** @type {number[]} */ heads) => heads.flatMap((head) => this.identified.get(head) ?? []);
      step.rule = this.data.rules[written[1]];
      step.kept = known(written[2]);
      step.removed = known(written[3]);
      step.removed.forEach((constraint) => constraint.removals.push(step));
      step.values = written[4];
    } else {
      this.bind(step, written[1]);
    }
    if (cause > 0 && step.kind !== 'fire') {
      step.cause = this.steps[cause];
      step.cause.effects.push(step);
    }
    step.size = this.steps[step.number - 1].size + step.added.length - step.removed.length;
    return step;
  }

  /**
   * @param {Step} step
   * @param {Binding[]} bindings
   */
  bind(step, bindings) {
    step.bindings = bindings;
    for (const [variable, value, isLoose] of bindings) {
      const earlier = this.bindings.get(variable) ?? [];
      earlier.push({ step, value, isLoose });
      this.bindings.set(variable, earlier);
    }
  }

  /**
   * @param {Constraint} constraint
   * @param {number} now
   */
  isStored(constraint, now) {
    return constraint.added.holdsAt(now) && !constraint.removals.some((step) => step.holdsAt(now));
  }

  /** @param {number} variable */
  nameOf(variable) {
    return this.data.names[variable] ?? `${this.prefix}${variable - this.data.names.length + 1}`;
  }

  /**
   * With the bindings that hold at a step. They may be cyclic, or many.
   * @param {Pieces} pieces
   * @param {number} now
   */
  text(pieces, now) {
    let lookups = 100;
    /** @type {(part: string | number, position: number, parts: (string | number)[]) => string} */
    const hole = (part, position, parts) => {
      const binding = typeof part === 'number' && this.bindings.get(part)?.findLast(({ step }) => step.holdsAt(now));
      if (!binding) {
        return typeof part === 'number' ? this.nameOf(part) : part;
      }
      const value = lookups-- > 0 ? filled(binding.value) : '...';
      const [before, after] = [position - 1, position + 1].map((side) => String(parts[side] ?? ''));
      const isArgument = /(^|[([|]|, )$/.test(before) && /^($|[)\],|])/.test(after);
      const operand = binding.isLoose && !isArgument ? `(${value})` : value;
      return followsPrefixOperator(position, before) && /^[(\d]/.test(operand) ? ` ${operand}` : operand;
    };
    /** @type {(term: Pieces) => string} */
    const filled = (term) => (typeof term === 'string' ? term : joined(term.map(hole)));
    const whole = filled(pieces);
    return whole.length > 600 ? `${whole.slice(0, 600)}...` : whole;
  }
}

/**
 * Without a space, `\+ (a, b)` would read as a term with two arguments, and `- 1` as a number.
 * @param {number} position Of a hole among its pieces.
 * @param {string} before The piece before it.
 */
function followsPrefixOperator(position, before) {
  const [, front] = /^(.*?)[-+*/\\^<>=~:?@#$&]+$/s.exec(before) ?? [];
  return front === '' ? position === 1 : /[([{|, ]$/.test(front ?? '');
}

/**
 * A list whose tail has been bound reads as one list.
 * @param {string[]} parts
 */
function joined(parts) {
  return parts.reduce((before, part, position) => {
    if (!before.endsWith('|') || !part.startsWith('[') || !parts[position + 1]?.startsWith(']')) {
      return before + part;
    }
    return before.slice(0, -1) + (part === '[]' ? '' : `, ${part.slice(1, -1)}`);
  }, '');
}
